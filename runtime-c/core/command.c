/* A bundled program is started as `ld.so PROGRAM ...`, so the kernel takes the loader for the
 * program. This file recovers the process's name, and the command that restarts the program. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/prctl.h>

#include "core.h"

static bool runs_under_loader(void) { return getauxval(AT_BASE) == 0; }

void nx_name_process(void) {
  if (runs_under_loader() && nx_argument_count > 0) prctl(PR_SET_NAME, basename(nx_arguments[0]));
}

/* The loader hides its own arguments from `main`, but the kernel still has them. */
static char **read_command_line(void) {
  FILE *file = fopen("/proc/self/cmdline", "re");
  if (!file) return NULL;
  char **words = NULL;
  for (size_t count = 0, size = 0;; count++, size = 0) {
    words = realloc(words, (count + 1) * sizeof *words);
    if (!words) nx_out_of_memory();
    words[count] = NULL;
    if (getdelim(&words[count], &size, 0, file) >= 0) continue;
    free(words[count]);
    words[count] = NULL;
    fclose(file);
    return words;
  }
}

char **nx_restart_arguments(void) {
  static char **command_line;
  if (!command_line && runs_under_loader()) command_line = read_command_line();
  return command_line ? command_line : nx_arguments;
}
