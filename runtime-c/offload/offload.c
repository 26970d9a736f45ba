#include "offload.h"

static int64_t unfinished;
static bool has_exit_hook;

/* Abandoned work may still have a file to write or to remove. */
static void finish_all(void) {
  while (unfinished > 0) uv_run(nx_loop(), UV_RUN_ONCE);
  has_exit_hook = false;
}

static void run(uv_work_t *request) {
  nx_offload *work = request->data;
  work->run(work);
}

static void after_run(uv_work_t *request, int status) {
  (void)status;
  nx_offload *work = request->data;
  unfinished--;
  work->is_done = true;
  if (work->is_abandoned) {
    work->dispose(work);
  } else {
    nx_task_wake(work->waiter);
  }
}

void *nx_offload_start(nx_offload *work) {
  work->waiter = nx_task_current();
  work->request.data = work;
  uv_queue_work(nx_loop(), &work->request, run, after_run);
  unfinished++;
  if (!has_exit_hook) nx_on_exit(finish_all);
  has_exit_hook = true;
  return work;
}

bool nx_offload_is_done(void *work) { return ((nx_offload *)work)->is_done; }

void nx_offload_release(void *address) {
  nx_offload *work = address;
  if (work->is_done) {
    work->dispose(work);
    return;
  }
  work->is_abandoned = true;
  if (work->is_skippable) uv_cancel((uv_req_t *)&work->request);
}
