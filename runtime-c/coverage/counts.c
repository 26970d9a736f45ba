/* Counts for `test --coverage`. Every test appends its own to the file in NEXACORE_COVERAGE. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "nexacore.h"
#include "nx_runtime.h"

/* The places that were reached since the last write. */
static nx_place *unwritten;

/* One write to a line, so that tests which run together cannot tear each other's. */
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
