/* Execution counts for `test --coverage`. Each test process appends its counts to the file that
 * NEXACORE_COVERAGE names. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "nexacore.h"
#include "nx_runtime.h"

/* The places that were reached since the last write. */
static nx_place *unwritten;

/* Each line is one `write`, so that the lines of tests which run together cannot interleave. */
static void write_counts(void) {
  const char *path = unwritten ? getenv("NEXACORE_COVERAGE") : NULL;
  int file = path ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
  if (file < 0) return;
  for (; unwritten; unwritten = unwritten->next) {
    dprintf(file, "%s %lld\n", unwritten->name, (long long)unwritten->count);
    unwritten->count = 0;
  }
  close(file);
}

void nx_count_place(nx_place *place) {
  if (place->count++ > 0) return;
  if (!unwritten) nx_on_flush(write_counts);
  place->next = unwritten;
  unwritten = place;
}
