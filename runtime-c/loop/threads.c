/* Keeps helper threads from taking the address space, which `ulimit -v` and `-d` count. Threads size
 * their stacks by the limit of the main one, which the core has raised for deep recursion. */
#define _GNU_SOURCE
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>

#include "task.h"

#define POOL_STACK (2 * 1024 * 1024)
#define USUAL_STACK (8 * 1024 * 1024)

void nx_limit_thread_memory(void) {
  /* A worker process starts with the raised limit, and so would give it to libcurl's threads. */
  pthread_attr_t defaults;
  if (pthread_getattr_default_np(&defaults) == 0) {
    size_t size = 0;
    pthread_attr_getstacksize(&defaults, &size);
    pthread_attr_setstacksize(&defaults, size < USUAL_STACK ? size : USUAL_STACK);
    pthread_setattr_default_np(&defaults);
    pthread_attr_destroy(&defaults);
  }
  /* Otherwise each thread that calls malloc reserves 64 MiB for an arena of its own. */
  if (nx_address_space_limit() != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
}

static void do_nothing(uv_work_t *request) { (void)request; }

static void explain_abort(int number) {
  (void)number;
  nx_fatal("cannot start the helper threads: the limit on memory or on processes is too low");
}

/* libuv starts all its threads for the first work that it gets. It takes no size for them, and
 * aborts if one cannot start. */
void nx_start_thread_pool(void) {
  static uv_work_t first_work;
  if (first_work.loop) return;
  struct rlimit raised;
  getrlimit(RLIMIT_STACK, &raised);
  if (raised.rlim_cur > POOL_STACK) {
    setrlimit(RLIMIT_STACK, &(struct rlimit){POOL_STACK, raised.rlim_max});
  }
  struct sigaction earlier;
  sigaction(SIGABRT, &(struct sigaction){.sa_handler = explain_abort}, &earlier);
  uv_queue_work(nx_loop(), &first_work, do_nothing, NULL);
  sigaction(SIGABRT, &earlier, NULL);
  setrlimit(RLIMIT_STACK, &raised);
}
