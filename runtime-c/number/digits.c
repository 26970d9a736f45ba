/* Numbers to and from digits. Programs stay in the C locale, so the point is always a dot. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nx_runtime.h"

nx_string *nx_spell_int(int64_t value) {
  nx_string *text = nx_string_with_capacity(sizeof "-9223372036854775808");
  nx_string_append_int(&text, value);
  return text;
}

nx_string *nx_spell_magnitude(int64_t value, int64_t radix, bool is_upper) {
  const char *alphabet = is_upper ? "0123456789ABCDEF" : "0123456789abcdef";
  uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
  char storage[64];
  char *digits = storage + sizeof storage;
  do {
    *--digits = alphabet[rest % (uint64_t)radix];
    rest /= (uint64_t)radix;
  } while (rest > 0);
  return nx_string_new(digits, storage + sizeof storage - digits);
}

nx_string *nx_spell_fixed(double value, int64_t precision) {
  char storage[64];
  int length = snprintf(storage, sizeof storage, "%.*f", (int)precision, value);
  if (length < 0) nx_out_of_memory();
  if (length < (int)sizeof storage) return nx_string_new(storage, length);
  nx_string *text = nx_string_with_capacity(length);
  snprintf(text->bytes, (size_t)length + 1, "%.*f", (int)precision, value);
  nx_string_set_length(text, length);
  return text;
}

double nx_read_float(nx_string *text) {
  /* strtod alone would also take white space, hex, "inf" and "nan". */
  size_t length = (size_t)text->length;
  if (length == 0 || strspn(text->bytes, "0123456789+-.eE") != length) return NAN;
  char *end;
  double value = strtod(text->bytes, &end);
  return end == text->bytes + length ? value : NAN;
}
