#include "socket.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#define RECEIVE_SIZE (128 * 1024)

static void on_ready(uv_poll_t *poll, int status, int events);

static void watch(nx_socket *socket, int events) {
  if (events == socket->watched) return;
  socket->watched = events;
  uv_poll_start(&socket->poll, events, on_ready);
}

nx_socket *nx_socket_adopt(int descriptor, bool is_listener) {
  nx_socket *socket = nx_allocate(sizeof *socket);
  *socket = (nx_socket){.descriptor = descriptor, .is_listener = is_listener};
  if (uv_poll_init(nx_loop(), &socket->poll, descriptor) == 0) return socket;
  nx_free(socket, sizeof *socket);
  close(descriptor);
  return NULL;
}

/* Output */

static void drop_backlog(nx_socket *socket) {
  nx_string_release(socket->backlog);
  socket->backlog = NULL;
  socket->backlog_sent = 0;
  watch(socket, socket->watched & ~UV_WRITABLE);
}

/* Gives how many bytes the kernel took. */
static nx_size transmit(nx_socket *socket, const char *bytes, nx_size length) {
  ssize_t count = send(socket->descriptor, bytes, (size_t)length, MSG_NOSIGNAL);
  if (count < 0 && errno != EAGAIN && errno != EINTR) socket->is_broken = true;
  if (count < 0) return 0;
  socket->total_sent += count;
  return count;
}

int64_t nx_socket_backlog(nx_socket *socket) {
  return socket->backlog ? socket->backlog->length - socket->backlog_sent : 0;
}

static void send_backlog(nx_socket *socket) {
  const char *unsent = socket->backlog->bytes + socket->backlog_sent;
  socket->backlog_sent += transmit(socket, unsent, nx_socket_backlog(socket));
  if (socket->is_broken || nx_socket_backlog(socket) == 0) drop_backlog(socket);
  nx_wait_queue_wake_all(socket->writers);
}

static void extend_backlog(nx_socket *socket, nx_string *data) {
  nx_string *old = socket->backlog;
  /* A backlog that never quite empties must not keep all that has passed through it. */
  if (socket->backlog_sent > old->length / 2) {
    socket->backlog = nx_string_new(old->bytes + socket->backlog_sent, nx_socket_backlog(socket));
    socket->backlog_sent = 0;
    nx_string_release(old);
  }
  nx_string_append(&socket->backlog, data);
}

bool nx_socket_send(nx_socket *socket, nx_string *data) {
  if (socket->is_broken) return false;
  if (socket->backlog) {
    extend_backlog(socket, data);
    return false;
  }
  nx_size count = transmit(socket, data->bytes, data->length);
  if (count == data->length) return true;
  if (socket->is_broken) return false;
  nx_retain(data);
  socket->backlog = data;
  socket->backlog_sent = count;
  watch(socket, socket->watched | UV_WRITABLE);
  return false;
}

void nx_socket_set_writers(nx_socket *socket, void *queue) { socket->writers = queue; }

int64_t nx_socket_total_sent(nx_socket *socket) { return socket->total_sent; }

bool nx_socket_is_broken(nx_socket *socket) { return socket->is_broken; }

/* Input */

static bool has_input_or_eof(nx_socket *socket) {
  return socket->pending_input || socket->has_input_ended;
}

bool nx_socket_watch_input(nx_socket *socket) {
  if (has_input_or_eof(socket)) return false;
  socket->reader = nx_task_current();
  watch(socket, socket->watched | UV_READABLE);
  return true;
}

/* The watch stays on, since the next wait usually comes before the next event. */
void nx_socket_forget_reader(nx_socket *socket) { socket->reader = NULL; }

void nx_socket_wake_reader(nx_socket *socket) { nx_task_wake(socket->reader); }

static void fetch_input(nx_socket *socket) {
  static char received[RECEIVE_SIZE];
  ssize_t count = recv(socket->descriptor, received, sizeof received, 0);
  if (count > 0) {
    socket->pending_input = nx_string_new(received, count);
  } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
    socket->has_input_ended = true;
  }
}

int64_t nx_socket_receive(nx_socket *socket, nx_string **input) {
  /* A deadline may pass while the loop is busy, with the input there all along. */
  if (!has_input_or_eof(socket)) fetch_input(socket);
  nx_string *pending_input = socket->pending_input;
  if (!pending_input) return socket->has_input_ended ? 0 : -1;
  socket->pending_input = NULL;
  nx_size count = pending_input->length;
  if ((*input)->length == 0) {
    nx_string_release(*input);
    *input = pending_input;
  } else {
    nx_string_append(input, pending_input);
    nx_string_release(pending_input);
  }
  return count;
}

/* Input is read here, and not later by the woken task. Every poll would report unread input again,
 * and with thousands of ready tasks that costs more than running them. */
static void on_readable(nx_socket *socket) {
  if (!socket->reader || has_input_or_eof(socket)) {
    watch(socket, socket->watched & ~UV_READABLE);
    return;
  }
  if (!socket->is_listener) fetch_input(socket);
  nx_task_wake(socket->reader);
}

static void on_ready(uv_poll_t *poll, int status, int events) {
  nx_socket *socket = (nx_socket *)poll;
  if (status < 0) {
    /* libuv has stopped watching. Reading and writing will each find the error for themselves. */
    socket->watched = 0;
    socket->is_broken = true;
    events = UV_READABLE | UV_WRITABLE;
  }
  if ((events & UV_WRITABLE) && socket->backlog) send_backlog(socket);
  if (events & UV_READABLE) on_readable(socket);
}

/* The end */

void nx_socket_end_output(nx_socket *socket) { shutdown(socket->descriptor, SHUT_WR); }

void nx_socket_disconnect(nx_socket *socket) {
  shutdown(socket->descriptor, SHUT_RDWR);
  socket->is_broken = true;
  drop_backlog(socket);
  nx_wait_queue_wake_all(socket->writers);
}

static void free_socket(uv_handle_t *handle) { nx_free(handle, sizeof(nx_socket)); }

void nx_socket_close(nx_socket *socket) {
  nx_string_release(socket->pending_input);
  nx_string_release(socket->backlog);
  uv_close((uv_handle_t *)&socket->poll, free_socket);
  close(socket->descriptor);
}
