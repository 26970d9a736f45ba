/* The process: its arguments, its environment and its end. */
#define _GNU_SOURCE
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "nx_runtime.h"

nx_list *nx_process_arguments(void) {
  nx_list *arguments = nx_list_with_capacity(nx_argument_count, sizeof(nx_string *));
  for (int index = 1; index < nx_argument_count; index++) {
    nx_list_push_string(&arguments, nx_string_from_c(nx_arguments[index]));
  }
  return arguments;
}

bool nx_environment_get(nx_string *name, nx_string **value) {
  const char *found = getenv(name->bytes);
  if (found) nx_string_append_bytes(value, found, (nx_size)strlen(found));
  return found != NULL;
}

void nx_environment_set(nx_string *name, nx_string *value) {
  if (setenv(name->bytes, value->bytes, 1) != 0) nx_out_of_memory();
}

void nx_environment_remove(nx_string *name) { unsetenv(name->bytes); }

int64_t nx_process_number(void) { return getpid(); }

int64_t nx_process_cpu_count(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return sysconf(_SC_NPROCESSORS_ONLN);
}

void nx_process_exit(int64_t status) { nx_terminate((int)status); }
