#include "offload.h"

#include <stdlib.h>

#define DEFAULT_THREAD_COUNT 4

static int64_t unfinished;
static bool has_exit_hook;

/* How many heavy jobs are running, and the queue of those that wait for a thread. */
static int heavy_count;
static nx_offload *heavy_queue_head, *heavy_queue_tail;

static void after_run(uv_work_t *request, int status);

/* Abandoned work may still have a file to write or to remove. */
static void finish_all(void) {
  while (unfinished > 0) uv_run(nx_loop(), UV_RUN_ONCE);
  has_exit_hook = false;
}

static int heavy_limit(void) {
  const char *setting = getenv("UV_THREADPOOL_SIZE");
  int threads = setting ? atoi(setting) : DEFAULT_THREAD_COUNT;
  return threads < 2 ? 1 : threads / 2;
}

static void run(uv_work_t *request) {
  nx_offload *work = request->data;
  if (!(work->is_skippable && work->is_abandoned)) work->run(work);
}

static void give_to_thread(nx_offload *work) {
  nx_start_thread_pool();
  work->request.data = work;
  uv_queue_work(nx_loop(), &work->request, run, after_run);
}

static void start_queued_heavy_work(void) {
  while (heavy_queue_head && heavy_count < heavy_limit()) {
    nx_offload *work = heavy_queue_head;
    heavy_queue_head = work->next_queued;
    heavy_count++;
    give_to_thread(work);
  }
}

static void enqueue_heavy_work(nx_offload *work) {
  *(heavy_queue_head ? &heavy_queue_tail->next_queued : &heavy_queue_head) = work;
  heavy_queue_tail = work;
  start_queued_heavy_work();
}

static void after_run(uv_work_t *request, int status) {
  (void)status;
  nx_offload *work = request->data;
  unfinished--;
  work->is_done = true;
  if (work->is_heavy) {
    heavy_count--;
    start_queued_heavy_work();
  }
  if (work->is_abandoned) {
    work->dispose(work);
  } else {
    nx_task_wake(work->waiter);
  }
}

void *nx_offload_start(nx_offload *work) {
  work->waiter = nx_task_current();
  if (work->is_heavy) {
    enqueue_heavy_work(work);
  } else {
    give_to_thread(work);
  }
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
  } else {
    work->is_abandoned = true;
  }
}
