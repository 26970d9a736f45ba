/* The request to shut down. Only the first SIGINT or SIGTERM is caught, so a second signal ends the
 * process at once. */
#include <signal.h>

#include "task.h"

#define SIGNAL_COUNT 2

static const int numbers[SIGNAL_COUNT] = {SIGINT, SIGTERM};
static uv_signal_t handles[SIGNAL_COUNT];
static nx_link *waiters;
static int listeners;
static bool is_installed, is_requested;

void nx_shutdown_request(void) {
  is_requested = true;
  nx_wait_queue_wake_all(&waiters);
}

static void on_signal(uv_signal_t *handle, int number) {
  (void)handle;
  (void)number;
  for (int i = 0; i < SIGNAL_COUNT; i++) uv_signal_stop(&handles[i]);
  nx_shutdown_request();
}

bool nx_shutdown_is_requested(void) { return is_requested; }

/* Gives the wait queue that a request wakes. */
void *nx_shutdown_listen(void) {
  for (int i = 0; i < SIGNAL_COUNT; i++) {
    if (!is_installed) {
      uv_signal_init(nx_loop(), &handles[i]);
      uv_signal_start(&handles[i], on_signal, numbers[i]);
    }
    uv_ref((uv_handle_t *)&handles[i]);
  }
  is_installed = true;
  listeners++;
  return &waiters;
}

/* A request that comes while nobody listens is still remembered. */
void nx_shutdown_stop_listening(void) {
  if (--listeners > 0) return;
  for (int i = 0; i < SIGNAL_COUNT; i++) uv_unref((uv_handle_t *)&handles[i]);
}
