/* The executable at the top of a bundle. An ELF binary names its dynamic loader by an absolute
 * path, but a bundle can be put anywhere. So this small static program finds the bundle's own
 * `lib/ld.so`, and runs the real program with that. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

#define CANNOT_START 127

/* The loader expands $ORIGIN itself, so a `:` in the folder's name cannot split the path. */
#define LOADER_OPTIONS "--library-path", "$ORIGIN"

static int give_up(const char *path) {
  fprintf(stderr, "%s: cannot start %s: %s\n", NX_PROGRAM, path, strerror(errno));
  fputs("this file needs the lib folder of its bundle beside it\n", stderr);
  return CANNOT_START;
}

int main(int count, char **arguments) {
  /* Unlike /proc/self/exe, this is there in a bare chroot too. */
  const char *self = (const char *)getauxval(AT_EXECFN);
  char folder[PATH_MAX];
  if (!realpath(self, folder)) return give_up(self);
  *strrchr(folder, '/') = 0;

  char loader[2 * PATH_MAX], program[2 * PATH_MAX];
  snprintf(loader, sizeof loader, "%s/lib/ld.so", folder);
  snprintf(program, sizeof program, "%s/lib/%s", folder, NX_PROGRAM);

  char *front[] = {loader, LOADER_OPTIONS, program};
  size_t front_count = sizeof front / sizeof *front;
  char **command = calloc(front_count + (size_t)count + 1, sizeof *command);
  if (!command) return give_up(loader);
  memcpy(command, front, sizeof front);
  for (int index = 1; index < count; index++) command[front_count + index - 1] = arguments[index];
  execv(loader, command);
  return give_up(loader);
}
