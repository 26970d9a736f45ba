/* Calling C. See core/c.nx. */
#include <errno.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <string.h>

#include "nx_foreign.h"
#include "nx_runtime.h"

static int last_errno;

/* C's stdio and the runtime each buffer standard output. Each buffer is flushed before the other
 * side runs, to keep the output in order. */
void nx_c_before_call(void) {
  nx_flush_output();
  errno = 0;
}

void nx_c_after_call(void) {
  last_errno = errno;
  if (__fpending(stdout) > 0) fflush(stdout);
}

int64_t nx_c_errno(void) { return last_errno; }

void *nx_c_null(void) { return NULL; }

int64_t nx_c_address(void *pointer) { return (intptr_t)pointer; }

int64_t nx_c_text_length(void *pointer) { return (int64_t)strlen(pointer); }

nx_string *nx_c_read(void *pointer, int64_t length) {
  return nx_string_new(length > 0 ? pointer : "", length);
}
