/* Panics, the stack's limit, and the frames of async calls.
 *
 * Unwinding is ordinary returning: a function that finds `nx_unwinding` set after a call releases
 * what it holds, runs its `defer`s, and returns in its turn. */
#ifndef NX_UNWIND_H
#define NX_UNWIND_H

#include "nx_values.h"

typedef struct nx_panic {
  int line, column; /* Where in the function that is now being unwound. */
  nx_string *message;
  nx_string *trace;
  int64_t shown_calls, hidden_calls;
  /* The last position in the trace. A recursion repeats it, and is only counted. */
  const char *last_file;
  int last_line, last_column;
  int64_t repeats;
} nx_panic;

/* Null, or why the stack is unwinding: a panic, or `&nx_cancellation`. */
extern nx_panic *nx_unwinding;
extern nx_panic nx_cancellation;

/* Whatever can fail is a function that is true if it did, and that takes its place in the source. */
#define NX_AT int line, int column

/* Each of these starts a panic. */
NX_COLD void nx_raise(nx_string *message, NX_AT);
NX_COLD void nx_raise_text(const char *message, NX_AT);
NX_COLD void nx_raise_bad_index(int64_t index, int64_t length, NX_AT);
NX_COLD void nx_raise_bad_shift(int64_t count, NX_AT);
NX_COLD void nx_raise_overflow(NX_AT);
NX_COLD void nx_raise_division_by_zero(NX_AT);
NX_COLD void nx_raise_stack_overflow(NX_AT);
void nx_unreachable(void) __attribute__((noreturn));

/* One of these two follows every call. The second also notes where the call is. */
#define NX_FAILED NX_UNLIKELY(nx_unwinding)

static inline bool nx_failed(NX_AT) {
  if (!NX_FAILED) return false;
  nx_unwinding->line = line;
  nx_unwinding->column = column;
  return true;
}

static inline bool nx_raise_panic(nx_string *message, NX_AT) {
  nx_raise(message, line, column);
  return true;
}

static inline bool nx_resume_panic(void *stopped, NX_AT) {
  nx_unwinding = stopped;
  return nx_failed(line, column);
}

#ifdef __TINYC__
#define NX_NEVER_NULL
#else
#define NX_NEVER_NULL __attribute__((returns_nonnull))
#endif

/* A function calls one of these as it is unwound. The first keeps only the innermost position. */
NX_COLD NX_NEVER_NULL nx_panic *nx_locate_panic(const char *file);
NX_COLD void nx_trace_panic(const char *file, const char *function);

/* The store changes nothing. It shows the optimiser that an inlined function's way out for a panic
 * never rejoins its caller's usual path, whose values can then stay in registers. */
#define NX_LOCATE_PANIC(file) (nx_unwinding = nx_locate_panic(file))

/* Code that runs during unwinding goes between `nx_begin_cleanup` and one of the other two. */
void *nx_begin_cleanup(void);
void nx_end_cleanup(void *set_aside);
void nx_end_drop(void *set_aside);

/* Ends a panic and gives it to the caller. Gives null for a cancellation, which goes on. */
void *nx_stop_panic(void);

/* The stack. It grows down, and ends well below this address. */

extern char *nx_stack_limit;

#if defined(__x86_64__) && !defined(__TINYC__)
/* Unlike the builtin, this does not cost every caller a frame pointer. */
static inline char *nx_stack_pointer(void) {
  char *pointer;
  __asm__("movq %%rsp, %0" : "=r"(pointer));
  return pointer;
}
#else
#define nx_stack_pointer() ((char *)__builtin_frame_address(0))
#endif

static inline bool nx_check_stack(NX_AT) {
  if (!NX_UNLIKELY((uint64_t)nx_stack_pointer() < (uint64_t)nx_stack_limit)) return false;
  nx_raise_stack_overflow(line, column);
  return true;
}

/* Async calls. Calling an async function only pushes its frame; the caller then returns to the
 * scheduler, which resumes whichever frame is on top. So waking a task costs the same at any depth,
 * and async recursion uses none of C's stack. */

typedef struct nx_frame {
  void (*resume)(void *frame);
  struct nx_frame *caller;
  int32_t state; /* Which suspension to go on from, or 0 to start. */
  int32_t depth;
} nx_frame;

/* The innermost frame of the running task. */
extern nx_frame *nx_top_frame;

void *nx_frame_push(nx_size size, void (*resume)(void *frame));
void nx_frame_pop(nx_size size);
/* Starts every async function. Also stops a task that was cancelled before it began. */
bool nx_check_frames(NX_AT);

#endif
