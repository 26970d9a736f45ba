/* The REPL's host process: its channel to the compiler, its loaded code, and its variables. */
#include <dlfcn.h>
#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "loop/loop.h"

#define CHANNEL 3

typedef struct variable {
  nx_string *name;
  nx_package *cell;
  struct variable *next;
} variable;

static variable *variables;
static uv_poll_t channel_poll;
static void *readers;
static bool is_polling_ready;

static void on_readable(uv_poll_t *poll, int status, int events) {
  (void)status;
  (void)events;
  uv_poll_stop(poll);
  nx_wait_queue_wake_all(&readers);
}

/* Gives the wait queue that the next request, or the end of the channel, wakes. */
void *nx_repl_listen(void) {
  if (!is_polling_ready) uv_poll_init(nx_loop(), &channel_poll, CHANNEL);
  is_polling_ready = true;
  uv_poll_start(&channel_poll, UV_READABLE, on_readable);
  return &readers;
}

/* The next byte, -1 when there is none yet, or -2 at the end. */
int64_t nx_repl_read_byte(void) {
  unsigned char byte;
  ssize_t count = recv(CHANNEL, &byte, 1, MSG_DONTWAIT);
  if (count == 1) return byte;
  return count < 0 && (errno == EAGAIN || errno == EINTR) ? -1 : -2;
}

void nx_repl_reply(bool has_completed) {
  nx_flush_output();
  if (send(CHANNEL, has_completed ? "y" : "n", 1, MSG_NOSIGNAL) != 1) nx_terminate(0);
}

/* Libraries stay loaded for good: later lines call into them, and values point to their data. */
nx_package *nx_repl_open(nx_string *path, nx_string *symbol) {
  void *library = dlopen(path->bytes, RTLD_NOW | RTLD_GLOBAL);
  nx_package *(*entry)(void) = NULL;
  if (library) *(void **)&entry = dlsym(library, symbol->bytes);
  if (!entry) nx_fatal(dlerror());
  return entry();
}

static variable *find_variable(nx_string *name) {
  variable *each = variables;
  while (each && !nx_string_equals(each->name, name)) each = each->next;
  return each;
}

nx_package *nx_repl_load(nx_string *name) {
  nx_package *cell = find_variable(name)->cell;
  nx_retain(cell);
  return cell;
}

/* Gives the cell that was there, if any, for the caller to release. */
nx_package *nx_repl_exchange(nx_string *name, nx_package *cell) {
  variable *slot = find_variable(name);
  if (!slot) {
    slot = nx_allocate(sizeof *slot);
    nx_retain(name);
    *slot = (variable){name, NULL, variables};
    variables = slot;
  }
  nx_package *earlier = slot->cell;
  nx_retain(cell);
  slot->cell = cell;
  return earlier;
}

/* Removes the newest variable, and gives its cell. */
nx_package *nx_repl_take_newest(void) {
  variable *slot = variables;
  if (!slot) return NULL;
  nx_package *cell = slot->cell;
  variables = slot->next;
  nx_string_release(slot->name);
  nx_free(slot, sizeof *slot);
  return cell;
}
