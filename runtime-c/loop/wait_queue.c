/* Tasks waiting their turn, first come first served. A queue is the address of a ring of waiters. */
#include "task.h"

typedef struct {
  nx_link in_queue;
  nx_task *task;
  enum { WAITING, CHOSEN, ACCEPTED } state;
  int64_t turn;
} waiter;

static int64_t next_turn;

void *nx_wait_queue_new(void) {
  nx_link **queue = nx_allocate(sizeof *queue);
  *queue = NULL;
  return queue;
}

void nx_wait_queue_free(void *queue) { nx_free(queue, sizeof(nx_link *)); }

bool nx_wait_queue_is_empty(void *queue) { return *(nx_link **)queue == NULL; }

bool nx_wait_queue_wake_one(void *queue) {
  nx_link *first = *(nx_link **)queue;
  if (!first) return false;
  nx_ring_remove(queue, first);
  waiter *chosen = (waiter *)first;
  chosen->state = CHOSEN;
  chosen->turn = next_turn++;
  nx_task_wake(chosen->task);
  return true;
}

void nx_wait_queue_wake_all(void *queue) {
  while (nx_wait_queue_wake_one(queue)) continue;
}

void *nx_wait_queue_enter(void *queue) {
  waiter *self = nx_allocate(sizeof *self);
  *self = (waiter){.task = nx_task_current(), .state = WAITING, .turn = INT64_MAX};
  nx_ring_append(queue, &self->in_queue);
  return self;
}

int64_t nx_waiter_turn(void *address) { return ((waiter *)address)->turn; }

/* True once the waiter's turn has come, which it thereby takes. */
bool nx_waiter_accept(void *address) {
  waiter *self = address;
  if (self->state == WAITING) return false;
  self->state = ACCEPTED;
  return true;
}

void nx_wait_queue_leave(void *queue, void *address) {
  waiter *self = address;
  if (self->state == WAITING) nx_ring_remove(queue, &self->in_queue);
  /* The waiter was cancelled after being chosen but before running, so the next waiter is woken. */
  if (self->state == CHOSEN) nx_wait_queue_wake_one(queue);
  nx_free(self, sizeof *self);
}
