/* Every deadline is in one binary heap, and a task has at most one. */
#include <stdlib.h>

#include "core/clock.h"
#include "task.h"

typedef struct {
  int64_t deadline;
  uint64_t sequence; /* Equal deadlines expire in the order that they were set. */
  nx_task *task;
} timer;

static timer *heap;
static uint32_t count, capacity;
static uint64_t next_sequence;

int64_t nx_loop_now(void) { return nx_read_clock(CLOCK_MONOTONIC); }

static bool is_before(timer left, timer right) {
  if (left.deadline != right.deadline) return left.deadline < right.deadline;
  return left.sequence < right.sequence;
}

static void put(uint32_t index, timer entry) {
  heap[index] = entry;
  entry.task->timer = index;
}

/* Sifts `entry` up or down the heap to its place, starting from a hole at `index`. */
static void sift(uint32_t index, timer entry) {
  while (index > 0 && is_before(entry, heap[(index - 1) / 2])) {
    put(index, heap[(index - 1) / 2]);
    index = (index - 1) / 2;
  }
  for (uint32_t child; (child = 2 * index + 1) < count; index = child) {
    if (child + 1 < count && is_before(heap[child + 1], heap[child])) child++;
    if (!is_before(heap[child], entry)) break;
    put(index, heap[child]);
  }
  put(index, entry);
}

void nx_timer_clear(nx_task *task) {
  uint32_t index = task->timer;
  if (index == NX_NO_TIMER) return;
  task->timer = NX_NO_TIMER;
  if (index < --count) sift(index, heap[count]);
}

/* Holds for the current task's next suspension only. */
void nx_task_wake_at(int64_t deadline) {
  nx_task *task = nx_task_current();
  nx_timer_clear(task);
  if (task->is_cancelled) return;
  if (count == capacity) {
    capacity = capacity ? 2 * capacity : 64;
    heap = realloc(heap, capacity * sizeof *heap);
    if (!heap) nx_out_of_memory();
  }
  sift(count++, (timer){deadline, next_sequence++, task});
}

int64_t nx_timers_expire(void) {
  int64_t now = count > 0 ? nx_loop_now() : 0;
  while (count > 0) {
    if (heap[0].deadline > now) return heap[0].deadline - now;
    nx_task *task = heap[0].task;
    nx_timer_clear(task);
    nx_task_wake(task);
  }
  return -1;
}
