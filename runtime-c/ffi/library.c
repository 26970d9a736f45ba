/* Entry and exit of an `export fn`. The allocator and reference counts are not thread-safe, so a
 * lock admits one calling thread at a time. */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>

#include "core/core.h"
#include "nx_foreign.h"

/* All that is assumed of a stack that is not the thread's own, such as a coroutine's. */
#define UNKNOWN_STACK (64 * 1024)

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t entry_lock;
static pthread_key_t last_panic;
static int depth;

static void prepare(void) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  /* An `export fn` may call C that calls another. */
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&entry_lock, &attributes);
  pthread_mutexattr_destroy(&attributes);
  if (pthread_key_create(&last_panic, free) != 0) nx_out_of_memory();
}

static uintptr_t stack_left(void) {
  static __thread void *bottom;
  static __thread size_t size;
  pthread_attr_t attributes;
  if (size == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
  }
  uintptr_t left = (uintptr_t)nx_stack_pointer() - (uintptr_t)bottom;
  return left < size ? left : UNKNOWN_STACK;
}

static void set_last_panic(char *text) {
  free(pthread_getspecific(last_panic));
  pthread_setspecific(last_panic, text);
}

void nx_c_enter(void) {
  pthread_once(&once, prepare);
  pthread_mutex_lock(&entry_lock);
  if (depth++ == 0) nx_limit_stack(stack_left());
  if (__fpending(stdout) > 0) fflush(stdout);
}

void nx_c_leave(void) {
  nx_panic *panic = nx_stop_panic();
  nx_string *report = panic ? nx_panic_report(panic) : NULL;
  set_last_panic(nx_c_copy(report));
  nx_string_release(report);
  if (panic) {
    nx_panic_print(panic);
    nx_panic_free(panic);
  }
  nx_flush_output();
  depth--;
  pthread_mutex_unlock(&entry_lock);
}

const char *nx_c_last_panic(void) {
  pthread_once(&once, prepare);
  return pthread_getspecific(last_panic);
}

void *nx_c_copy(const nx_string *string) {
  if (!string) return NULL;
  size_t size = (size_t)string->length + 1;
  void *copy = malloc(size);
  if (!copy) nx_out_of_memory();
  return memcpy(copy, string->bytes, size);
}

void nx_c_free(void *memory) { free(memory); }
