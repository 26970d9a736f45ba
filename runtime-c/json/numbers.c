/* JSON's numbers to and from digits. */
#include <stdlib.h>

#include "nx_runtime.h"

/* A double holds every integer of this many digits. */
#define MAX_EXACT_DIGITS 15

static const double powers_of_ten[MAX_EXACT_DIGITS] = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
};

void nx_json_append_int(nx_string **output, int64_t value) {
  nx_string_append_int(output, value);
  nx_string_append_byte(output, ',');
}

double nx_json_float_value(nx_string *text, int64_t start, int64_t end) {
  bool is_negative = text->bytes[start] == '-';
  uint64_t digits = 0;
  int count = 0;
  nx_size point = end - 1;
  for (nx_size offset = start + is_negative; offset < end; offset++) {
    char byte = text->bytes[offset];
    if (byte == '.') {
      point = offset;
    } else if (byte > '9' || ++count > MAX_EXACT_DIGITS) {
      return strtod(text->bytes + start, NULL);
    } else {
      digits = digits * 10 + (uint64_t)(byte - '0');
    }
  }
  /* Both operands are exact, so the one rounding of the division is the right one. */
  double magnitude = (double)digits / powers_of_ten[end - 1 - point];
  return is_negative ? -magnitude : magnitude;
}
