/* What the loop's own files share. */
#ifndef NX_LOOP_TASK_H
#define NX_LOOP_TASK_H

#include "core/core.h"
#include "loop.h"

/* A node of a circular list, which is held by a pointer to its first node. */
typedef struct nx_link {
  struct nx_link *previous, *next;
} nx_link;

static inline void nx_ring_append(nx_link **ring, nx_link *node) {
  nx_link *first = *ring;
  if (!first) {
    *ring = node->previous = node->next = node;
    return;
  }
  *node = (nx_link){first->previous, first};
  node->previous->next = node;
  first->previous = node;
}

static inline void nx_ring_remove(nx_link **ring, nx_link *node) {
  node->previous->next = node->next;
  node->next->previous = node->previous;
  if (*ring == node) *ring = node->next == node ? NULL : node->next;
}

typedef enum { NX_READY, NX_RUNNING, NX_PARKED, NX_FINISHED } nx_task_state;

#define NX_NO_TIMER UINT32_MAX

/* Kept small: a program may have millions. */
struct nx_task {
  nx_link in_ready_queue;
  nx_frame *top_frame;
  nx_package *body;
  nx_package *context;
  nx_link *joiners; /* A wait queue. */
  nx_panic *failure; /* Null, a panic, or `&nx_cancellation`. */
  uint32_t timer;    /* Its place in the heap of timers. */
  uint8_t state;
  bool is_cancelled : 1;
  bool is_detached : 1;
  bool is_failure_seen : 1;
};

/* task.c */
void nx_task_begin(nx_task *task, nx_package *body);
bool nx_task_cancel(void *task);
void nx_task_report_unseen_failure(nx_task *task);
bool nx_has_ready_task(void);
void nx_run_ready_task(void);
void nx_task_interrupt(nx_task *task, const char *panic_message);

/* detached.c */
void nx_detached_free(nx_task *task);

/* loop.c */
void nx_loop_note_wake(void);

/* threads.c */
void nx_limit_thread_memory(void);

/* timers.c */
void nx_timer_clear(nx_task *task);
/* Wakes the tasks whose deadlines have passed. Gives the microseconds to the next, or -1. */
int64_t nx_timers_expire(void);

#endif
