/* Tasks that no handle owns, and the work that is done at shutdown. */
#include <stddef.h>

#include "task.h"

typedef struct {
  nx_task task;
  nx_link among_detached;
  nx_link **group;
} detached_task;

typedef struct shutdown_hook {
  nx_package *run;
  struct shutdown_hook *earlier;
} shutdown_hook;

/* `background_tasks` (the program's) are cancelled before the shutdown hooks run, and
 * `service_tasks` (the library's) only after the hooks. */
static nx_link *background_tasks, *service_tasks;
static shutdown_hook *hooks;

static void cancel_all(nx_link **group) {
  while (*group) nx_task_cancel((char *)*group - offsetof(detached_task, among_detached));
}

void nx_cancel_background_tasks(void) { cancel_all(&background_tasks); }

nx_package *nx_shutdown_hook_take(void) {
  if (!hooks) return NULL;
  shutdown_hook last = *hooks;
  nx_free(hooks, sizeof last);
  hooks = last.earlier;
  return last.run;
}

void nx_cancel_detached_tasks(void) {
  while (background_tasks || service_tasks || hooks) {
    cancel_all(&background_tasks);
    cancel_all(&service_tasks);
    nx_package_release(nx_shutdown_hook_take());
  }
}

/* A `main` that is not async never runs the detached tasks or the hooks, so exit frees them. */
static void release_at_exit(void) {
  static bool is_registered;
  if (!is_registered) nx_on_exit(nx_cancel_detached_tasks);
  is_registered = true;
}

void nx_task_start_detached(nx_package *body, bool is_background) {
  release_at_exit();
  detached_task *detached = nx_allocate(sizeof *detached);
  ((void (*)(nx_package *))body->code.entry)(body);
  nx_task_begin(&detached->task, body);
  detached->task.is_detached = true;
  detached->group = is_background ? &background_tasks : &service_tasks;
  nx_ring_append(detached->group, &detached->among_detached);
}

void nx_detached_free(nx_task *task) {
  detached_task *detached = (detached_task *)task;
  nx_ring_remove(detached->group, &detached->among_detached);
  nx_task_report_unseen_failure(task);
  nx_free(detached, sizeof *detached);
}

void nx_shutdown_hook_add(nx_package *run) {
  release_at_exit();
  shutdown_hook *added = nx_allocate(sizeof *added);
  nx_retain(run);
  *added = (shutdown_hook){run, hooks};
  hooks = added;
}
