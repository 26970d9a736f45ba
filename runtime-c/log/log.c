/* The log's process-wide state, and its access to the running task's context. */
#include <unistd.h>

#include "nx_runtime.h"

/* Null unless the program links the event loop for reasons of its own. */
nx_package *nx_task_context(void) __attribute__((weak));

nx_package *nx_log_task_context(void) { return nx_task_context ? nx_task_context() : NULL; }

bool nx_log_is_terminal(void) {
  static int is_terminal = -1;
  if (is_terminal < 0) is_terminal = isatty(STDERR_FILENO);
  return is_terminal;
}

/* True the first time for each `topic`, from 0 to 63, so that a warning is printed once. */
bool nx_log_is_first_warning(int64_t topic) {
  static uint64_t topics;
  bool is_first = !(topics >> topic & 1);
  topics |= 1ULL << topic;
  return is_first;
}
