/* More copies of this program, which share a listener. See web/internal/workers.nx.
 *
 * A worker inherits the listener and one end of a socket pair, its lifeline. It stops when the
 * lifeline ends, which happens however its parent goes. A signal would not do: Ctrl-C reaches every
 * worker by itself, and a second signal means "at once". */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "socket.h"

enum { LISTENER = 3, LIFELINE, DESCRIPTOR_COUNT };

/* Unlike the binary's path, this still names the running program after a deployment has replaced
 * the file. */
#define THIS_PROGRAM "/proc/self/exe"

typedef struct {
  uv_process_t process;
  int lifeline;
  nx_task *waiter;
  bool has_ended;
  int64_t exit_status; /* The exit status, or the signal negated. */
} worker;

static void on_ended(uv_process_t *process, int64_t status, int signal) {
  worker *self = (worker *)process;
  self->has_ended = true;
  self->exit_status = signal ? -signal : status;
  nx_task_wake(self->waiter);
}

static int spawn(worker *self, int listener, int lifeline) {
  uv_stdio_container_t descriptors[DESCRIPTOR_COUNT] = {
      [STDOUT_FILENO] = {UV_INHERIT_FD, {.fd = STDOUT_FILENO}},
      [STDERR_FILENO] = {UV_INHERIT_FD, {.fd = STDERR_FILENO}},
      [LISTENER] = {UV_INHERIT_FD, {.fd = listener}},
      [LIFELINE] = {UV_INHERIT_FD, {.fd = lifeline}},
  };
  uv_process_options_t options = {
      .exit_cb = on_ended,
      .file = THIS_PROGRAM,
      .args = nx_restart_arguments(),
      .stdio_count = DESCRIPTOR_COUNT,
      .stdio = descriptors,
  };
  return -uv_spawn(nx_loop(), &self->process, &options);
}

void nx_worker_request_stop(worker *self) {
  if (self->lifeline >= 0) close(self->lifeline);
  self->lifeline = -1;
}

static void free_worker(uv_handle_t *handle) { nx_free(handle, sizeof(worker)); }

void nx_worker_close(worker *self) {
  nx_worker_request_stop(self);
  uv_close((uv_handle_t *)&self->process, free_worker);
}

int64_t nx_worker_start(nx_socket *listener, worker **started) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
  worker *self = nx_allocate(sizeof *self);
  *self = (worker){.lifeline = ends[0]};
  int code = spawn(self, listener->descriptor, ends[1]);
  close(ends[1]);
  if (code == 0) {
    *started = self;
  } else {
    nx_worker_close(self);
  }
  return code;
}

void nx_worker_set_waiter(worker *self, nx_task *task) { self->waiter = task; }

bool nx_worker_has_ended(worker *self) { return self->has_ended; }

int64_t nx_worker_exit_status(worker *self) { return self->exit_status; }

void nx_worker_kill(worker *self) {
  if (!self->has_ended) uv_process_kill(&self->process, SIGKILL);
}

bool nx_workers_claim(void) {
  static bool is_claimed;
  bool was_free = !is_claimed;
  is_claimed = true;
  return was_free;
}

/* Inside a worker */

static bool is_listening(int descriptor) {
  int answer = 0;
  socklen_t size = sizeof answer;
  return getsockopt(descriptor, SOL_SOCKET, SO_ACCEPTCONN, &answer, &size) == 0 && answer;
}

bool nx_worker_inherit(nx_socket **listener, nx_socket **lifeline) {
  if (!is_listening(LISTENER)) return false;
  /* Or `ps` would call every worker "exe". */
  prctl(PR_SET_NAME, basename(nx_arguments[0]));
  fcntl(LISTENER, F_SETFD, FD_CLOEXEC);
  fcntl(LIFELINE, F_SETFD, FD_CLOEXEC);
  *listener = nx_socket_adopt(LISTENER, true);
  *lifeline = nx_socket_adopt(LIFELINE, false);
  return *listener && *lifeline;
}
