/* Values that would change their meaning on the way to C, or from it. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/core.h"
#include "nx_foreign.h"
#include "text/utf8.h"

/* The adapter's caller gives the panic its position. */
static NX_COLD __attribute__((format(printf, 2, 3))) bool refuse(const char *subject,
                                                                 const char *format, ...) {
  char reason[160];
  va_list values;
  va_start(values, format);
  vsnprintf(reason, sizeof reason, format, values);
  va_end(values);
  nx_string *message = nx_string_from_c(subject);
  nx_string_append_byte(&message, ' ');
  nx_string_append_bytes(&message, reason, (nx_size)strlen(reason));
  nx_raise(message, 0, 0);
  nx_string_release(message);
  return true;
}

bool nx_c_is_outside(int64_t value, int64_t least, int64_t most, const char *subject) {
  if (value >= least && value <= most) return false;
  return refuse(subject, "is %" PRId64 ", but its C type holds %" PRId64 " to %" PRId64, value,
                least, most);
}

bool nx_c_exceeds_int(uint64_t value, const char *subject) {
  return value > INT64_MAX && refuse(subject, "is %" PRIu64 ", which no Int can hold", value);
}

bool nx_c_holds_nul(const nx_string *text, const char *subject) {
  const char *nul = text ? memchr(text->bytes, 0, (size_t)text->length) : NULL;
  return nul && refuse(subject, "has a NUL at byte %td, where C would end it", nul - text->bytes);
}

bool nx_c_is_bad_text(const char *text, bool may_be_null, const char *subject) {
  if (!text) return !may_be_null && refuse(subject, "is NULL, which takes an Option<String>");
  nx_size length = (nx_size)strlen(text);
  nx_size valid = nx_utf8_check(text, length);
  if (valid == length) return false;
  return refuse(subject, "is not UTF-8: byte %lld is 0x%02x", valid, (unsigned char)text[valid]);
}

bool nx_c_is_bad_buffer(const void *bytes, uint64_t length, const char *subject) {
  if (length <= (bytes ? NX_LARGEST_ALLOCATION : 0)) return false;
  return refuse(subject, "%s a length of %" PRIu64, bytes ? "cannot have" : "is NULL, with", length);
}
