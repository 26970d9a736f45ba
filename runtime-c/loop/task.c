/* A task's life: queued, run until it parks, cancelled, finished. */
#include "task.h"

/* A value to release once `task` has finished. A running task that drops its own handle keeps the
 * handle alive this way, since the task's result is stored in the handle. */
typedef struct deferred_release {
  nx_task *task;
  nx_package *value;
  struct deferred_release *next;
} deferred_release;

static nx_task *current;
static nx_link *ready_queue;
static deferred_release *deferred_releases;

nx_task *nx_task_current(void) { return current; }

static void enqueue(nx_task *task) {
  task->state = NX_READY;
  nx_ring_append(&ready_queue, &task->in_ready_queue);
}

/* The task adopts the frame that calling `body` has just pushed. */
void nx_task_begin(nx_task *task, nx_package *body) {
  nx_frame *frame = nx_top_frame;
  nx_top_frame = frame->caller;
  frame->caller = NULL;
  frame->depth = 0;
  nx_package *context = current ? current->context : NULL;
  nx_retain(body);
  nx_retain(context);
  *task = (nx_task){.top_frame = frame, .body = body, .context = context, .timer = NX_NO_TIMER};
  enqueue(task);
}

void *nx_task_start(nx_package *body) {
  nx_task *task = nx_allocate(sizeof *task);
  nx_task_begin(task, body);
  return task;
}

void nx_task_wake(nx_task *task) {
  if (!task || task->state != NX_PARKED) return;
  enqueue(task);
  nx_loop_note_wake();
}

void nx_task_park(void) {
  if (current->is_cancelled) {
    nx_unwinding = &nx_cancellation;
  } else {
    current->state = NX_PARKED;
  }
}

static void run_deferred_release(nx_task *task) {
  for (deferred_release **link = &deferred_releases; *link; link = &(*link)->next) {
    if ((*link)->task != task) continue;
    deferred_release found = **link;
    nx_free(*link, sizeof found);
    *link = found.next;
    nx_package_release(found.value);
    return;
  }
}

/* The last step may free the task. */
static void finish(nx_task *task) {
  task->state = NX_FINISHED;
  nx_wait_queue_wake_all(&task->joiners);
  if (task->is_detached) {
    nx_detached_free(task);
  } else {
    run_deferred_release(task);
  }
}

static void release_body_and_context(nx_task *task) {
  nx_package *context = task->context;
  task->context = NULL;
  nx_package_release(context);
  nx_package_release(task->body);
}

/* Runs a task until it parks or finishes. Cancelling does this from inside another task. */
static void resume(nx_task *task, nx_panic *unwinding) {
  nx_task *outer = current;
  nx_frame *outer_frame = nx_top_frame;
  if (task->state == NX_READY) nx_ring_remove(&ready_queue, &task->in_ready_queue);
  nx_timer_clear(task);
  task->state = NX_RUNNING;
  current = task;
  nx_top_frame = task->top_frame;
  nx_unwinding = unwinding;
  while (nx_top_frame && task->state == NX_RUNNING) nx_top_frame->resume(nx_top_frame);
  task->top_frame = nx_top_frame;
  if (!task->top_frame) {
    task->failure = nx_unwinding;
    nx_unwinding = NULL;
    release_body_and_context(task);
  }
  current = outer;
  nx_top_frame = outer_frame;
  if (!task->top_frame) finish(task);
}

bool nx_has_ready_task(void) { return ready_queue != NULL; }

void nx_run_ready_task(void) { resume((nx_task *)ready_queue, NULL); }

void nx_task_interrupt(nx_task *task, const char *panic_message) {
  nx_raise_text(panic_message, 0, 0);
  resume(task, nx_unwinding);
}

/* False for a task that is running, which goes on until it next suspends. */
bool nx_task_cancel(void *handle) {
  nx_task *task = handle;
  if (task->state == NX_FINISHED) return true;
  task->is_cancelled = true;
  if (task->state == NX_RUNNING) return false;
  void *set_aside = nx_begin_cleanup();
  resume(task, &nx_cancellation);
  nx_end_cleanup(set_aside);
  return true;
}

void nx_task_keep_until_finished(void *task, nx_package *value) {
  deferred_release *added = nx_allocate(sizeof *added);
  nx_retain(value);
  *added = (deferred_release){task, value, deferred_releases};
  deferred_releases = added;
}

bool nx_task_is_finished(void *task) { return ((nx_task *)task)->state == NX_FINISHED; }

bool nx_task_was_cancelled(void *task) { return ((nx_task *)task)->failure == &nx_cancellation; }

void *nx_task_joiners(void *task) { return &((nx_task *)task)->joiners; }

static bool has_panicked(nx_task *task) { return task->failure && !nx_task_was_cancelled(task); }

void *nx_task_copy_panic(void *handle) {
  nx_task *task = handle;
  task->is_failure_seen = true;
  return has_panicked(task) ? nx_panic_copy(task->failure) : NULL;
}

void nx_task_report_unseen_failure(nx_task *task) {
  if (!has_panicked(task)) return;
  if (!task->is_failure_seen) nx_panic_print(task->failure);
  nx_panic_free(task->failure);
}

void nx_task_free(void *task) {
  nx_task_report_unseen_failure(task);
  nx_free(task, sizeof(nx_task));
}

nx_package *nx_task_context(void) {
  nx_package *context = current ? current->context : NULL;
  nx_retain(context);
  return context;
}

void nx_task_set_context(nx_package *context) {
  if (!current) return;
  nx_package *old = current->context;
  nx_retain(context);
  current->context = context;
  nx_package_release(old);
}
