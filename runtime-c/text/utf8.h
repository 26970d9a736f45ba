/* UTF-8, for other components. */
#ifndef NX_TEXT_UTF8_H
#define NX_TEXT_UTF8_H

#include "nx_runtime.h"

/* The length of the longest start of `bytes` that is valid UTF-8. */
nx_size nx_utf8_check(const char *bytes, nx_size length);

/* `data` as text, with U+FFFD for each stretch that is not UTF-8. */
nx_string *nx_utf8_repair(nx_string *data);

/* Appends a Unicode scalar value. */
void nx_utf8_append(nx_string **text, int64_t code_point);

#endif
