/* Blocking work, run on libuv's threads while the event loop goes on.
 *
 * A component puts an `nx_offload` first in a struct of its own, and gives that struct's address to
 * NexaCore, which waits for it and then releases it. Released early, by a task that was cancelled,
 * it lives on until its thread has let go of it. */
#ifndef NX_OFFLOAD_H
#define NX_OFFLOAD_H

#include <stdatomic.h>

#include "loop/loop.h"

typedef struct nx_offload nx_offload;

struct nx_offload {
  /* On another thread: it may read the strings that it has retained, but must not count, allocate
   * or free any value. */
  void (*run)(nx_offload *);
  /* On the main thread, exactly once, whether or not `run` was called. */
  void (*dispose)(nx_offload *);
  /* Whether `run` may be left out once nobody waits for it. */
  bool is_skippable;
  /* Heavy work gets only some of the threads, so that a burst of it delays no other. */
  bool is_heavy;
  /* For a long `run` that wants to stop early. */
  atomic_bool is_abandoned;

  bool is_done;
  nx_task *waiter;
  nx_offload *next_queued;
  uv_work_t request;
};

/* Queues the work on behalf of the current task, and gives it back. */
void *nx_offload_start(nx_offload *work);

void nx_offload_release(void *work);

#endif
