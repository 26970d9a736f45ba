/* Calls that name a file or a folder by its path. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files.h"

#define OPEN_FOLDERS_WHILE_REMOVING 16

/* Closes `descriptor`. If `outcome` is already a failure, its `errno` is kept. */
static int close_after(int outcome, int descriptor) {
  int cause = errno;
  int closed = close(descriptor);
  if (outcome >= 0) return closed;
  errno = cause;
  return outcome;
}

static int write_whole(nx_disk_call *call) {
  int descriptor = nx_disk_open_descriptor(call->path->bytes, call->flags, 0666);
  if (descriptor < 0) return -1;
  return close_after(nx_disk_write_fully(call, descriptor, false), descriptor);
}

/* Opens, writes and closes in one call, so that a cancellation cannot leave the file truncated but
 * unwritten. */
void *nx_disk_write_whole(nx_string *path, nx_string *data, bool appends) {
  int flags = O_WRONLY | O_CREAT | (appends ? O_APPEND : O_TRUNC);
  return nx_disk_call_start(write_whole, (nx_disk_call){.path = path, .data = data, .flags = flags});
}

static int inspect(nx_disk_call *call) {
  return fstatat(AT_FDCWD, call->path->bytes, &call->status, call->flags);
}

void *nx_disk_inspect(nx_string *path, bool follows_links) {
  int flags = follows_links ? 0 : AT_SYMLINK_NOFOLLOW;
  return nx_disk_call_start(inspect, (nx_disk_call){.path = path, .flags = flags});
}

static int resolve(nx_disk_call *call) {
  call->text = realpath(call->path->bytes, NULL);
  if (!call->text) return -1;
  call->text_length = strlen(call->text);
  return 0;
}

void *nx_disk_resolve(nx_string *path) {
  return nx_disk_call_start(resolve, (nx_disk_call){.path = path});
}

static int is_named_entry(const struct dirent *entry) {
  return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int by_bytes(const struct dirent **left, const struct dirent **right) {
  return strcmp((*left)->d_name, (*right)->d_name);
}

/* Each name is followed by a slash, which no name can hold. */
static int list(nx_disk_call *call) {
  struct dirent **entries;
  int count = scandir(call->path->bytes, &entries, is_named_entry, by_bytes);
  if (count < 0) return -1;
  FILE *names = open_memstream(&call->text, &call->text_length);
  for (int index = 0; index < count; index++) {
    if (names) fprintf(names, "%s/", entries[index]->d_name);
    free(entries[index]);
  }
  free(entries);
  return names ? fclose(names) : -1;
}

void *nx_disk_list(nx_string *path) {
  return nx_disk_call_start(list, (nx_disk_call){.work.is_skippable = true, .path = path});
}

static int create_folder(nx_disk_call *call) { return mkdir(call->path->bytes, (mode_t)call->mode); }

void *nx_disk_create_folder(nx_string *path, int64_t mode) {
  return nx_disk_call_start(create_folder, (nx_disk_call){.path = path, .mode = (int)mode});
}

static int sync_folder(nx_disk_call *call) {
  int descriptor = nx_disk_open_descriptor(call->path->bytes, O_RDONLY | O_DIRECTORY, 0);
  return descriptor < 0 ? -1 : close_after(fsync(descriptor), descriptor);
}

void *nx_disk_sync_folder(nx_string *path) {
  return nx_disk_call_start(sync_folder, (nx_disk_call){.path = path});
}

static int remove_one(nx_disk_call *call) { return remove(call->path->bytes); }

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
  (void)status, (void)kind, (void)place;
  return remove(path) < 0 && errno != ENOENT ? -1 : 0;
}

static int remove_tree(nx_disk_call *call) {
  return nftw(call->path->bytes, remove_entry, OPEN_FOLDERS_WHILE_REMOVING, FTW_DEPTH | FTW_PHYS);
}

void *nx_disk_remove(nx_string *path, bool with_contents) {
  return nx_disk_call_start(with_contents ? remove_tree : remove_one, (nx_disk_call){.path = path});
}

static int move(nx_disk_call *call) { return rename(call->path->bytes, call->other_path->bytes); }

void *nx_disk_rename(nx_string *from, nx_string *to) {
  return nx_disk_call_start(move, (nx_disk_call){.path = from, .other_path = to});
}

static int set_mode(nx_disk_call *call) { return chmod(call->path->bytes, (mode_t)call->mode); }

void *nx_disk_set_mode(nx_string *path, int64_t mode) {
  return nx_disk_call_start(set_mode, (nx_disk_call){.path = path, .mode = (int)mode});
}
