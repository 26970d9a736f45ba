/* Calls on an open file. Each call has its own offset, so an abandoned call moves no file position
 * that another depends on. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "files.h"

/* How often a thread that waits on a pipe checks that someone still wants the outcome. */
#define CANCEL_CHECK_MILLIS 50

/* As numbered in stdlib/core/internal/disk.nx. */
enum { READ, REPLACE, CREATE_NEW, APPEND, UPDATE, TEMPORARY };

static const int OPEN_FLAGS[] = {
    [READ] = O_RDONLY,
    [REPLACE] = O_WRONLY | O_CREAT | O_TRUNC,
    [CREATE_NEW] = O_RDWR | O_CREAT | O_EXCL,
    [APPEND] = O_WRONLY | O_CREAT | O_APPEND,
    [UPDATE] = O_RDWR,
    [TEMPORARY] = O_RDWR | O_CREAT | O_EXCL,
};

/* Without O_NONBLOCK, opening a named pipe could hold a thread for ever. */
int nx_disk_open_descriptor(const char *path, int flags, int mode) {
  return open(path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, mode);
}

static int wait_until_ready(nx_disk_call *call, int descriptor, short events) {
  struct pollfd wanted = {descriptor, events, 0};
  while (poll(&wanted, 1, CANCEL_CHECK_MILLIS) <= 0) {
    errno = ECANCELED;
    if (call->work.is_abandoned) return -1;
  }
  return 0;
}

/* Closing can block too: it may flush, or free the blocks of a removed file. */
static void close_file(nx_offload *work) {
  nx_disk_file *file = (nx_disk_file *)work;
  if (file->temporary_path) unlink(file->temporary_path->bytes);
  close(file->descriptor);
}

static void free_file(nx_offload *work) {
  nx_disk_file *file = (nx_disk_file *)work;
  nx_string_release(file->temporary_path);
  nx_free(file, sizeof *file);
}

void nx_disk_file_release(void *address) {
  nx_disk_file *file = address;
  if (--file->references > 0) return;
  if (file->descriptor < 0) {
    free_file(&file->closing);
  } else {
    nx_offload_release(nx_offload_start(&file->closing));
  }
}

static int open_file(nx_disk_call *call) {
  nx_disk_file *file = call->file;
  file->descriptor = nx_disk_open_descriptor(call->path->bytes, call->flags, call->mode);
  if (file->descriptor < 0 || fstat(file->descriptor, &call->status) < 0) return -1;
  file->is_seekable = lseek(file->descriptor, 0, SEEK_CUR) >= 0;
  errno = EISDIR;
  return S_ISDIR(call->status.st_mode) ? -1 : 0;
}

void *nx_disk_open(nx_string *path, int64_t access, int64_t mode) {
  nx_disk_file *file = nx_allocate(sizeof *file);
  *file = (nx_disk_file){.closing = {.run = close_file, .dispose = free_file}, .descriptor = -1};
  if (access == TEMPORARY) nx_retain(file->temporary_path = path);
  nx_disk_call plan = {.file = file, .path = path, .flags = OPEN_FLAGS[access], .mode = (int)mode};
  return nx_disk_call_start(open_file, plan);
}

/* A file fills the buffer, unless it ends first. A pipe gives what it has. */
static int read_file(nx_disk_call *call) {
  nx_disk_file *file = call->file;
  nx_string *data = call->data;
  while (data->length < call->count) {
    char *room = data->bytes + data->length;
    size_t wanted = (size_t)(call->count - data->length);
    if (!file->is_seekable && wait_until_ready(call, file->descriptor, POLLIN) < 0) return -1;
    ssize_t got = file->is_seekable
                      ? pread(file->descriptor, room, wanted, call->offset + data->length)
                      : read(file->descriptor, room, wanted);
    if (got < 0 && (errno == EINTR || (errno == EAGAIN && !file->is_seekable))) continue;
    if (got < 0) return -1;
    nx_string_set_length(data, data->length + got);
    if (got == 0 || !file->is_seekable) break;
  }
  return 0;
}

void *nx_disk_read(void *file, int64_t offset, int64_t count) {
  nx_string *data = nx_string_with_capacity(count);
  nx_disk_call plan = {
      .work.is_skippable = true, .file = file, .data = data, .offset = offset, .count = count};
  void *call = nx_disk_call_start(read_file, plan);
  nx_string_release(data);
  return call;
}

int nx_disk_write_fully(nx_disk_call *call, int descriptor, bool is_seekable) {
  for (nx_size written = 0; written < call->data->length;) {
    const char *rest = call->data->bytes + written;
    size_t length = (size_t)(call->data->length - written);
    ssize_t put = is_seekable ? pwrite(descriptor, rest, length, call->offset + written)
                              : write(descriptor, rest, length);
    if (put >= 0) {
      written += put;
    } else if (errno == EAGAIN) {
      if (wait_until_ready(call, descriptor, POLLOUT) < 0) return -1;
    } else if (errno != EINTR) {
      return -1;
    }
  }
  return 0;
}

static int write_file(nx_disk_call *call) {
  return nx_disk_write_fully(call, call->file->descriptor, call->file->is_seekable);
}

void *nx_disk_write(void *file, int64_t offset, nx_string *data) {
  nx_disk_call plan = {.file = file, .offset = offset, .data = data};
  return nx_disk_call_start(write_file, plan);
}

static int sync_file(nx_disk_call *call) { return fsync(call->file->descriptor); }

void *nx_disk_sync(void *file) {
  return nx_disk_call_start(sync_file, (nx_disk_call){.file = file});
}

static int resize_file(nx_disk_call *call) { return ftruncate(call->file->descriptor, call->count); }

void *nx_disk_resize(void *file, int64_t size) {
  return nx_disk_call_start(resize_file, (nx_disk_call){.file = file, .count = size});
}

static int inspect_file(nx_disk_call *call) { return fstat(call->file->descriptor, &call->status); }

void *nx_disk_inspect_file(void *file) {
  return nx_disk_call_start(inspect_file, (nx_disk_call){.file = file});
}
