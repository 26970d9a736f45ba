/* For the adapters between NexaCore and the user's C. The `ffi` component defines all of it. */
#ifndef NX_FOREIGN_H
#define NX_FOREIGN_H

#include "nx_values.h"

#define NX_EXPORT __attribute__((visibility("default")))

/* Each of these is true if it has started a panic, whose message begins with `subject`. */
bool nx_c_is_outside(int64_t value, int64_t least, int64_t most, const char *subject);
bool nx_c_exceeds_int(uint64_t value, const char *subject);
bool nx_c_holds_nul(const nx_string *text, const char *subject);
bool nx_c_is_bad_text(const char *text, bool may_be_null, const char *subject);
bool nx_c_is_bad_buffer(const void *bytes, uint64_t length, const char *subject);

/* Around a call of an `extern fn`. */
void nx_c_before_call(void);
void nx_c_after_call(void);

/* Around a call of an `export fn`. The second stops a panic. */
void nx_c_enter(void);
void nx_c_leave(void);
const char *nx_c_last_panic(void);

/* A copy from `malloc`, with its NUL. Null stays null. */
void *nx_c_copy(const nx_string *string);
void nx_c_free(void *memory);

#endif
