/* Blocking reads: standard input, and the files that a program needs before it starts serving. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "output.h"

typedef struct {
  int descriptor;
  size_t start;
  size_t end;
  char buffer[16 * 1024];
} reader;

/* Leaves the buffer empty at the end of the input. Gives 0, or an errno. */
static int refill(reader *source) {
  /* A prompt must be on show before the program waits for its answer. */
  nx_output_flush();
  source->start = source->end = 0;
  for (;;) {
    ssize_t length = read(source->descriptor, source->buffer, sizeof source->buffer);
    if (length >= 0) {
      source->end = (size_t)length;
      return 0;
    }
    if (errno == EAGAIN) {
      poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
}

static int read_into(reader *source, nx_string **data, bool stops_at_line_break) {
  for (;;) {
    if (source->start == source->end) {
      int code = refill(source);
      if (code != 0 || source->end == 0) return code;
    }
    const char *unread = source->buffer + source->start;
    size_t length = source->end - source->start;
    const char *line_break = stops_at_line_break ? memchr(unread, '\n', length) : NULL;
    if (line_break) length = (size_t)(line_break - unread) + 1;
    nx_string_append_bytes(data, unread, (nx_size)length);
    source->start += length;
    if (line_break) return 0;
  }
}

int64_t nx_input_read(nx_string **data, bool stops_at_line_break) {
  static reader standard_input = {.descriptor = STDIN_FILENO};
  return read_into(&standard_input, data, stops_at_line_break);
}

int64_t nx_file_read_blocking(nx_string *path, nx_string **data) {
  if (strlen(path->bytes) != (size_t)path->length) return EINVAL;
  reader file = {.descriptor = open(path->bytes, O_RDONLY | O_CLOEXEC)};
  if (file.descriptor < 0) return errno;
  int code = read_into(&file, data, false);
  close(file.descriptor);
  return code;
}

nx_string *nx_describe_error_code(int64_t code) { return nx_string_from_c(strerror((int)code)); }
