/* Alternates between running tasks and asking libuv what has happened. */
#include <signal.h>

#include "task.h"

/* However busy the tasks keep each other, I/O and timers are looked at this often. */
#define TASKS_PER_POLL 64

static uv_loop_t loop;
static uv_timer_t wakeup_timer;
static bool is_open, is_polling;

/* Lets the handles that components closed on the way out free their memory. */
static void finish_closing(void) {
  uv_close((uv_handle_t *)&wakeup_timer, NULL);
  uv_run(&loop, UV_RUN_NOWAIT);
}

uv_loop_t *nx_loop(void) {
  if (is_open) return &loop;
  if (uv_loop_init(&loop) != 0) nx_fatal("cannot start the event loop: too many open files");
  uv_timer_init(&loop, &wakeup_timer);
  /* A peer that hangs up must give the writer an error, not end the process. */
  signal(SIGPIPE, SIG_IGN);
  nx_limit_thread_memory();
  nx_on_exit(finish_closing);
  is_open = true;
  return &loop;
}

/* libuv runs some callbacks before it blocks, and would block even after they woke a task. */
void nx_loop_note_wake(void) {
  if (is_polling) uv_stop(&loop);
}

static void on_wakeup_timer(uv_timer_t *timer) { uv_stop(timer->loop); }

static void poll_events(uv_run_mode mode) {
  nx_flush_output();
  is_polling = true;
  uv_run(&loop, mode);
  is_polling = false;
}

static void sleep_for(int64_t microseconds) {
  uv_update_time(&loop);
  uv_timer_start(&wakeup_timer, on_wakeup_timer, ((uint64_t)microseconds + 999) / 1000, 0);
  poll_events(UV_RUN_ONCE);
  uv_timer_stop(&wakeup_timer);
}

static void wait_for_work(nx_task *main_task) {
  int64_t until_timer = nx_timers_expire();
  if (nx_has_ready_task()) {
    if (uv_loop_alive(&loop)) poll_events(UV_RUN_NOWAIT);
  } else if (until_timer >= 0) {
    sleep_for(until_timer);
  } else if (uv_loop_alive(&loop)) {
    poll_events(UV_RUN_ONCE);
  } else {
    nx_task_interrupt(main_task, "deadlock: every task is waiting, and nothing can wake any of them");
  }
}

void nx_loop_run_until_finished(void *handle) {
  nx_task *main_task = handle;
  nx_loop();
  while (main_task->state != NX_FINISHED) {
    for (int turn = 0; turn < TASKS_PER_POLL && nx_has_ready_task(); turn++) {
      nx_run_ready_task();
      if (main_task->state == NX_FINISHED) return;
    }
    wait_for_work(main_task);
  }
}
