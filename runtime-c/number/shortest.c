/* The shortest text that reads back as the same Float. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "nx_runtime.h"

/* A number whose point stands further out than these is written with an exponent. */
#define MAX_WHOLE_DIGITS 16
#define MAX_LEADING_ZEROS 3

/* `digits` times ten to the power of `exponent`. */
typedef struct {
  int64_t digits;
  int exponent;
} decimal;

/* Prices and measurements have few digits, and need no big arithmetic: with `digits` and `scale`
 * both exact, one division rounds just as reading the text would. */
static bool find_short(double value, decimal *found) {
  double scale = 1;
  for (int places = 0; places <= 22 && value * scale < 1e15; places++, scale *= 10) {
    int64_t digits = (int64_t)(value * scale + 0.5);
    if ((double)digits / scale == value) {
      *found = (decimal){digits, -places};
      return true;
    }
  }
  return false;
}

static decimal round_to(double value, int digit_count) {
  char text[32];
  snprintf(text, sizeof text, "%.*e", digit_count - 1, value);
  decimal rounded = {0, 0};
  const char *at = text;
  for (; *at != 'e'; at++) {
    if (*at != '.') rounded.digits = rounded.digits * 10 + (*at - '0');
  }
  rounded.exponent = atoi(at + 1) - (digit_count - 1);
  return rounded;
}

static bool reads_back(decimal candidate, double value) {
  char text[40];
  snprintf(text, sizeof text, "%llde%d", (long long)candidate.digits, candidate.exponent);
  return strtod(text, NULL) == value;
}

static decimal find_by_trial(double value) {
  int binary_exponent;
  bool is_power_of_two = frexp(value, &binary_exponent) == 0.5;
  /* Any shorter spelling of a normal number shows as zeros at the end of its 15 digits. */
  for (int count = value < DBL_MIN ? 1 : DBL_DIG; count < DBL_DECIMAL_DIG; count++) {
    decimal candidate = round_to(value, count);
    if (reads_back(candidate, value)) return candidate;
    /* Floats lie twice as far apart above a power of two, so a spelling that is not the nearest
     * can still read back. */
    candidate.digits++;
    if (is_power_of_two && reads_back(candidate, value)) return candidate;
  }
  return round_to(value, DBL_DECIMAL_DIG);
}

static void append_zeros(nx_string **text, int count) {
  for (; count > 0; count--) nx_string_append_byte(text, '0');
}

static void append_decimal(nx_string **text, decimal number) {
  for (; number.digits % 10 == 0; number.digits /= 10) number.exponent++;
  char storage[20];
  char *digits = storage + sizeof storage;
  for (; number.digits > 0; number.digits /= 10) *--digits = (char)('0' + number.digits % 10);
  int count = (int)(storage + sizeof storage - digits);
  int point = count + number.exponent;

  if (point > MAX_WHOLE_DIGITS || point < -MAX_LEADING_ZEROS) {
    nx_string_append_byte(text, digits[0]);
    if (count > 1) nx_string_append_byte(text, '.');
    nx_string_append_bytes(text, digits + 1, count - 1);
    nx_string_append_byte(text, 'e');
    nx_string_append_int(text, point - 1);
  } else if (point <= 0) {
    nx_string_append_bytes(text, "0.", 2);
    append_zeros(text, -point);
    nx_string_append_bytes(text, digits, count);
  } else if (point < count) {
    nx_string_append_bytes(text, digits, point);
    nx_string_append_byte(text, '.');
    nx_string_append_bytes(text, digits + point, count - point);
  } else {
    nx_string_append_bytes(text, digits, count);
    append_zeros(text, point - count);
    nx_string_append_bytes(text, ".0", 2);
  }
}

nx_string *nx_spell_shortest(double value) {
  if (isnan(value)) return nx_string_from_c("NaN");
  if (isinf(value)) return nx_string_from_c(value < 0 ? "-inf" : "inf");
  if (value == 0) return nx_string_from_c(signbit(value) ? "-0.0" : "0.0");
  decimal number;
  if (!find_short(fabs(value), &number)) number = find_by_trial(fabs(value));
  nx_string *text = nx_string_with_capacity(24);
  if (value < 0) nx_string_append_byte(&text, '-');
  append_decimal(&text, number);
  return text;
}
