/* Calls to the file system, each made on another thread. */
#ifndef NX_FILES_H
#define NX_FILES_H

#include <sys/stat.h>

#include "offload/offload.h"

/* An open file. Each call on it holds a reference, so that its descriptor cannot be closed, and the
 * number given to another file, while a thread still uses it. */
typedef struct {
  nx_offload closing;
  int64_t references;
  int descriptor;
  bool is_seekable;
  nx_string *temporary_path; /* Removed on closing. */
} nx_disk_file;

typedef struct nx_disk_call nx_disk_call;

/* Gives a negative number, with `errno` set, when it fails. */
typedef int (*nx_disk_action)(nx_disk_call *);

struct nx_disk_call {
  nx_offload work;
  nx_disk_action action;
  /* The action's arguments; each action uses only some. The call holds a reference to each. */
  nx_disk_file *file;
  nx_string *path, *other_path, *data;
  int64_t offset, count;
  int flags, mode;
  /* The action's results. */
  int error;
  struct stat status;
  char *text; /* From malloc. */
  size_t text_length;
};

/* Starts a copy of `plan` on another thread, and retains the file and the strings in `plan`. */
void *nx_disk_call_start(nx_disk_action action, nx_disk_call plan);

void nx_disk_file_release(void *file);

/* For actions. */
int nx_disk_open_descriptor(const char *path, int flags, int mode);
int nx_disk_write_fully(nx_disk_call *call, int descriptor, bool is_seekable);

#endif
