/* What the log remembers between lines, and its way to the running task. */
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

bool nx_log_first_complaint(int64_t topic) {
  static uint64_t topics;
  bool is_first = !(topics >> topic & 1);
  topics |= 1ULL << topic;
  return is_first;
}
