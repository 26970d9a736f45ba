/* Runs libcurl on the event loop: libcurl says which sockets and time-outs to watch, and this file
 * calls libcurl back when one is ready. */
#include "transfer.h"

#define IDLE_CONNECTIONS 256L

typedef struct {
  uv_poll_t poll;
  curl_socket_t socket;
} watcher;

static CURLM *multi;
static uv_timer_t timer;

static void advance(curl_socket_t socket, int events) {
  int count;
  curl_multi_socket_action(multi, socket, events, &count);
  for (CURLMsg *message; (message = curl_multi_info_read(multi, &count));) {
    char *transfer = NULL;
    curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &transfer);
    if (message->msg == CURLMSG_DONE) {
      nx_transfer_finish((nx_transfer *)transfer, message->data.result);
    }
  }
}

static void on_ready(uv_poll_t *poll, int status, int events) {
  /* libuv gives no cause for a broken socket. libcurl finds it by trying to use it. */
  if (status < 0) events = UV_READABLE | UV_WRITABLE;
  advance(((watcher *)poll)->socket, (events & UV_READABLE ? CURL_CSELECT_IN : 0) |
                                         (events & UV_WRITABLE ? CURL_CSELECT_OUT : 0));
}

static void free_watcher(uv_handle_t *handle) { nx_free(handle, sizeof(watcher)); }

static int watch_socket(CURL *easy, curl_socket_t socket, int wanted, void *context, void *known) {
  (void)easy, (void)context;
  watcher *self = known;
  if (wanted == CURL_POLL_REMOVE) {
    if (self) uv_close((uv_handle_t *)self, free_watcher);
    return 0;
  }
  if (!self) {
    self = nx_allocate(sizeof *self);
    self->socket = socket;
    if (uv_poll_init_socket(nx_loop(), &self->poll, socket) != 0) {
      /* Returning an error would fail every transfer. Unwatched, only this socket's transfer fails,
       * by timing out. */
      nx_free(self, sizeof *self);
      return 0;
    }
    curl_multi_assign(multi, socket, self);
  }
  int events = (wanted & CURL_POLL_IN ? UV_READABLE : 0) | (wanted & CURL_POLL_OUT ? UV_WRITABLE : 0);
  uv_poll_start(&self->poll, events, on_ready);
  return 0;
}

static void on_timeout(uv_timer_t *handle) {
  (void)handle;
  advance(CURL_SOCKET_TIMEOUT, 0);
}

static int set_timer(CURLM *handle, long millis, void *context) {
  (void)handle, (void)context;
  if (millis < 0) return uv_timer_stop(&timer);
  /* libcurl reads the clock itself, and ignores a call that it finds early. */
  uv_update_time(timer.loop);
  return uv_timer_start(&timer, on_timeout, millis > 0 ? (uint64_t)millis + 1 : 0, 0);
}

static void shut_down(void) {
  curl_multi_cleanup(multi);
  uv_close((uv_handle_t *)&timer, NULL);
}

CURLM *nx_curl_multi(void) {
  if (multi) return multi;
  if (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK) multi = curl_multi_init();
  if (!multi) nx_fatal("libcurl cannot start");
  uv_timer_init(nx_loop(), &timer);
  curl_multi_setopt(multi, CURLMOPT_SOCKETFUNCTION, watch_socket);
  curl_multi_setopt(multi, CURLMOPT_TIMERFUNCTION, set_timer);
  curl_multi_setopt(multi, CURLMOPT_MAXCONNECTS, IDLE_CONNECTIONS);
  nx_on_exit(shut_down);
  return multi;
}
