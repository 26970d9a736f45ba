#include <stdio.h>
#include <string.h>

#include "core.h"

/* A trace shows the innermost calls, and counts the rest. */
#define LONGEST_TRACE 24

nx_panic *nx_unwinding;
nx_panic nx_cancellation;

static int cleanup_depth;

static void append_text(nx_string **string, const char *text) {
  nx_string_append_bytes(string, text, (nx_size)strlen(text));
}

static void raise_owned(nx_string *message, NX_AT) {
  nx_panic *panic = nx_allocate(sizeof *panic);
  *panic = (nx_panic){line, column, message, .trace = nx_string_with_capacity(0)};
  nx_unwinding = panic;
}

void nx_raise(nx_string *message, NX_AT) {
  nx_retain(message);
  raise_owned(message, line, column);
}

void nx_raise_text(const char *message, NX_AT) {
  raise_owned(nx_string_from_c(message), line, column);
}

void nx_raise_bad_index(int64_t index, int64_t length, NX_AT) {
  nx_string *message = nx_string_from_c("index ");
  nx_string_append_int(&message, index);
  append_text(&message, " is out of range for a list of length ");
  nx_string_append_int(&message, length);
  raise_owned(message, line, column);
}

void nx_raise_bad_shift(int64_t count, NX_AT) {
  nx_string *message = nx_string_from_c("cannot shift by ");
  nx_string_append_int(&message, count);
  append_text(&message, " bits: the count must be from 0 to 63");
  raise_owned(message, line, column);
}

void nx_raise_overflow(NX_AT) {
  nx_raise_text("integer overflow", line, column);
}

void nx_raise_division_by_zero(NX_AT) {
  nx_raise_text("division by zero", line, column);
}

void nx_raise_stack_overflow(NX_AT) {
  nx_raise_text("stack overflow: calls are nested too deeply", line, column);
}

void nx_unreachable(void) { nx_fatal("reached code that cannot be reached: this is a compiler bug"); }

static void append_position(nx_panic *panic, const char *file) {
  nx_string **trace = &panic->trace;
  append_text(trace, "\n  at ");
  append_text(trace, file);
  nx_string_append_byte(trace, ':');
  nx_string_append_int(trace, panic->line);
  nx_string_append_byte(trace, ':');
  nx_string_append_int(trace, panic->column);
}

nx_panic *nx_locate_panic(const char *file) {
  nx_panic *panic = nx_unwinding;
  if (panic == &nx_cancellation || panic->shown_calls > 0) return panic;
  panic->shown_calls++;
  append_position(panic, file);
  return panic;
}

static void append_count(nx_string **text, const char *before, int64_t count, const char *after) {
  if (count == 0) return;
  append_text(text, before);
  nx_string_append_int(text, count);
  append_text(text, after);
}

static void append_repeats(nx_string **text, const nx_panic *panic) {
  append_count(text, " (", panic->repeats > 0 ? panic->repeats + 1 : 0, " times)");
}

void nx_trace_panic(const char *file, const char *function) {
  nx_panic *panic = nx_unwinding;
  if (panic == &nx_cancellation) return;
  bool is_same_place = panic->last_file == file && panic->last_line == panic->line &&
                       panic->last_column == panic->column;
  if (is_same_place && panic->hidden_calls == 0) {
    panic->repeats++;
    return;
  }
  if (panic->shown_calls == LONGEST_TRACE) {
    panic->hidden_calls++;
    return;
  }
  append_repeats(&panic->trace, panic);
  panic->shown_calls++;
  panic->last_file = file;
  panic->last_line = panic->line;
  panic->last_column = panic->column;
  panic->repeats = 0;
  append_position(panic, file);
  append_text(&panic->trace, ", in ");
  append_text(&panic->trace, function);
}

void *nx_begin_cleanup(void) {
  nx_panic *set_aside = nx_unwinding;
  nx_unwinding = NULL;
  if (cleanup_depth++ == 0) nx_stack_limit -= nx_cleanup_headroom;
  return set_aside;
}

/* Of two panics the first is the cause, so it is the one that goes on. */
void nx_end_cleanup(void *set_aside) {
  if (--cleanup_depth == 0) nx_stack_limit += nx_cleanup_headroom;
  if (nx_unwinding && (!set_aside || set_aside == &nx_cancellation)) return;
  if (nx_unwinding) nx_panic_free(nx_unwinding);
  nx_unwinding = set_aside;
}

/* Nothing tests for unwinding after a release, so a panic in a `drop` has nowhere to go. */
void nx_end_drop(void *set_aside) {
  if (nx_unwinding) {
    nx_panic_print(nx_unwinding);
    nx_terminate(NX_PANIC_STATUS);
  }
  nx_end_cleanup(set_aside);
}

void *nx_stop_panic(void) {
  nx_panic *panic = nx_unwinding;
  if (panic == &nx_cancellation) return NULL;
  nx_unwinding = NULL;
  return panic;
}

nx_string *nx_panic_message(void *panic) {
  nx_string *message = ((nx_panic *)panic)->message;
  nx_retain(message);
  return message;
}

nx_string *nx_panic_report(void *stopped) {
  nx_panic *panic = stopped;
  nx_string *report = nx_string_from_c("panic: ");
  nx_string_append(&report, panic->message);
  nx_string_append(&report, panic->trace);
  append_repeats(&report, panic);
  append_count(&report, "\n  and ", panic->hidden_calls, " more");
  return report;
}

void *nx_panic_copy(void *panic) {
  nx_panic *copy = nx_allocate(sizeof *copy);
  *copy = *(nx_panic *)panic;
  nx_retain(copy->message);
  nx_retain(copy->trace);
  return copy;
}

void nx_panic_free(void *stopped) {
  nx_panic *panic = stopped;
  nx_string_release(panic->message);
  nx_string_release(panic->trace);
  nx_free(panic, sizeof *panic);
}

void nx_panic_print(void *panic) {
  nx_string *report = nx_panic_report(panic);
  nx_string_append_byte(&report, '\n');
  nx_flush_output();
  fwrite(report->bytes, 1, (size_t)report->length, stderr);
  nx_string_release(report);
}
