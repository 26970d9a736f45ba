/* The process from `main` to its exit. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core.h"
#include "nexacore.h"

#define LEAK_STATUS 102

typedef struct hook {
  void (*run)(void);
  struct hook *earlier;
} hook;

int nx_argument_count;
char **nx_arguments;

static hook *flush_hooks, *exit_hooks;

static void add_hook(hook **hooks, void (*run)(void)) {
  hook *added = malloc(sizeof *added);
  if (!added) nx_out_of_memory();
  *added = (hook){run, *hooks};
  *hooks = added;
}

void nx_on_flush(void (*flush)(void)) {
  for (hook *each = flush_hooks; each; each = each->earlier) {
    if (each->run == flush) return;
  }
  add_hook(&flush_hooks, flush);
}

void nx_flush_output(void) {
  for (hook *each = flush_hooks; each; each = each->earlier) each->run();
}

void nx_on_exit(void (*release)(void)) { add_hook(&exit_hooks, release); }

void nx_terminate(int status) {
  nx_flush_output();
  fflush(NULL);
  _exit(status);
}

void nx_fatal(const char *message) {
  nx_flush_output();
  fprintf(stderr, "panic: %s\n", message);
  nx_terminate(NX_PANIC_STATUS);
}

/* A library is loaded into another program's process, so it has no `main` and no exit hooks. */
#ifndef NX_LIBRARY

static void run_exit_hooks(void) {
  while (exit_hooks) {
    hook last = *exit_hooks;
    free(exit_hooks);
    exit_hooks = last.earlier;
    last.run();
  }
}

static bool reports_leaks(void) {
  const char *setting = getenv("NEXACORE_LEAK_CHECK");
  long long live = nx_live_objects();
  if (!setting || strcmp(setting, "1") != 0 || live == 0) return false;
  fprintf(stderr, "leak check: %lld %s still live at exit\n", live,
          live == 1 ? "object is" : "objects are");
  return true;
}

int main(int argument_count, char **arguments) {
  nx_argument_count = argument_count;
  nx_arguments = arguments;
  nx_name_process();
  nx_prepare_stack();
  int status = (int)(nx_main() & 0xff);
  nx_panic *panic = nx_stop_panic();
  if (panic) {
    nx_panic_print(panic);
    nx_panic_free(panic);
    status = NX_PANIC_STATUS;
  }
  run_exit_hooks();
  nx_flush_output();
  return reports_leaks() ? LEAK_STATUS : status;
}

#endif
