/* The event loop, for the components that do I/O on it.
 *
 * The pattern: a runtime function starts some libuv work and notes `nx_task_current()`; NexaCore
 * then calls `suspend` until the work is done; the libuv callback stores the outcome and calls
 * `nx_task_wake`. No NexaCore code runs inside a callback.
 *
 * A task that is cancelled unwinds from `suspend` and is freed, so a `defer` or a `Drop` must make
 * C forget it. Any handle that is active and referenced counts as something that may yet wake a
 * task: `uv_unref` the idle ones, or a deadlock goes unreported. */
#ifndef NX_LOOP_H
#define NX_LOOP_H

#include <uv.h>

#include "nx_runtime.h"

typedef struct nx_task nx_task;

/* Made on first use. Handles that were closed get their callbacks before the program exits. */
uv_loop_t *nx_loop(void);

/* Call it before anything that runs on libuv's threads. */
void nx_start_thread_pool(void);

/* Null outside any task, and so inside libuv's callbacks. */
nx_task *nx_task_current(void);

/* Puts a parked task at the back of the ready queue. Does nothing to any other task, or to null. */
void nx_task_wake(nx_task *task);

/* A wait queue is the address of a pointer that starts as null. */
void nx_wait_queue_wake_all(void *queue);

/* Wakes `process.shutdown_signal()` as a signal would, but leaves the signals caught. */
void nx_shutdown_request(void);

/* The clock of deadlines, in microseconds: the one that `time.monotonic` reads. */
int64_t nx_loop_now(void);

#endif
