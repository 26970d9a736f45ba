/* The life of a call, and the reading of its outcome. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

static bool has_nul(const nx_string *path) {
  return path && memchr(path->bytes, 0, (size_t)path->length);
}

static void run(nx_offload *work) {
  nx_disk_call *call = (nx_disk_call *)work;
  /* The system would cut such a path short, and so reach another file. */
  if (has_nul(call->path) || has_nul(call->other_path)) {
    call->error = EINVAL;
  } else if (call->action(call) < 0) {
    call->error = errno;
  }
}

static void dispose(nx_offload *work) {
  nx_disk_call *call = (nx_disk_call *)work;
  if (call->file) nx_disk_file_release(call->file);
  nx_string_release(call->path);
  nx_string_release(call->other_path);
  nx_string_release(call->data);
  free(call->text);
  nx_free(call, sizeof *call);
}

void *nx_disk_call_start(nx_disk_action action, nx_disk_call plan) {
  nx_disk_call *call = nx_allocate(sizeof *call);
  *call = plan;
  call->action = action;
  call->work.run = run;
  call->work.dispose = dispose;
  if (call->file) call->file->references++;
  nx_retain(call->path);
  nx_retain(call->other_path);
  nx_retain(call->data);
  return nx_offload_start(&call->work);
}

int64_t nx_disk_call_error(nx_disk_call *call) { return call->error; }

void *nx_disk_call_file(nx_disk_call *call) {
  call->file->references++;
  return call->file;
}

nx_string *nx_disk_call_data(nx_disk_call *call) {
  /* A few bytes must not keep a large buffer alive. */
  if (call->data->length < call->data->capacity / 2) {
    return nx_string_new(call->data->bytes, call->data->length);
  }
  nx_retain(call->data);
  return call->data;
}

nx_string *nx_disk_call_text(nx_disk_call *call) {
  return nx_string_new(call->text, (nx_size)call->text_length);
}

int64_t nx_disk_call_size(nx_disk_call *call) { return call->status.st_size; }

int64_t nx_disk_call_mode(nx_disk_call *call) { return call->status.st_mode; }

int64_t nx_disk_call_modified(nx_disk_call *call) {
  struct timespec time = call->status.st_mtim;
  int64_t micros;
  /* Some file systems store any time at all. */
  if (__builtin_mul_overflow(time.tv_sec, 1000000, &micros)) return 0;
  return __builtin_add_overflow(micros, time.tv_nsec / 1000, &micros) ? 0 : micros;
}
