/* Buffers standard output. C's stdio would do, but it drops data when the descriptor is
 * non-blocking, and any process that shares a pipe or a terminal can make it so. */
#include "output.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char buffer[32 * 1024];
static size_t buffered;
static bool is_started;
static bool is_terminal;
static bool is_pipe_broken;

/* Gives 0, or an errno. */
static int write_all(int descriptor, const char *bytes, size_t length) {
  while (length > 0) {
    ssize_t written = write(descriptor, bytes, length);
    if (written >= 0) {
      bytes += written;
      length -= (size_t)written;
    } else if (errno == EAGAIN) {
      poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

static void send_output(const char *bytes, size_t length) {
  int code = write_all(STDOUT_FILENO, bytes, length);
  if (code == EPIPE || code == ECONNRESET) {
    is_pipe_broken = true;
  } else if (code != 0) {
    dprintf(STDERR_FILENO, "error: cannot write to standard output: %s\n", strerror(code));
    _exit(1);
  }
}

/* A broken pipe does not end the process here, so that a panic or an exit keeps its message and
 * status. */
static void send_buffer(void) {
  size_t length = buffered;
  buffered = 0;
  send_output(buffer, length);
}

static void start(void) {
  is_started = true;
  is_terminal = isatty(STDOUT_FILENO);
  signal(SIGPIPE, SIG_IGN);
  nx_on_flush(send_buffer);
}

static void queue(const char *bytes, size_t length) {
  if (!is_started) start();
  if (length > sizeof buffer - buffered) send_buffer();
  if (length > sizeof buffer) {
    send_output(bytes, length);
  } else {
    memcpy(buffer + buffered, bytes, length);
    buffered += length;
  }
  if (is_terminal && memchr(bytes, '\n', length)) send_buffer();
  if (is_pipe_broken) nx_terminate(0);
}

void nx_output_write(nx_string *data) { queue(data->bytes, (size_t)data->length); }

void nx_output_write_line(nx_string *text) {
  nx_output_write(text);
  queue("\n", 1);
}

void nx_output_flush(void) {
  if (buffered > 0) send_buffer();
}

void nx_error_output_write(nx_string *text) {
  if (!is_started) start();
  nx_output_flush();
  /* A failure here has nowhere to be reported. */
  write_all(STDERR_FILENO, text->bytes, (size_t)text->length);
}

bool nx_descriptor_is_terminal(int64_t descriptor) { return isatty((int)descriptor); }
