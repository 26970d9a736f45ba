#include <string.h>

#include "core.h"

#define OVERHEAD ((nx_size)sizeof(nx_string) + 1)

static nx_size rounded_capacity(nx_size capacity) {
  if (capacity < 0 || capacity > NX_LARGEST_ALLOCATION) nx_out_of_memory();
  return nx_good_size(OVERHEAD + capacity) - OVERHEAD;
}

nx_string *nx_string_with_capacity(nx_size capacity) {
  capacity = rounded_capacity(capacity);
  nx_string *string = nx_allocate(OVERHEAD + capacity);
  string->count = 1;
  string->capacity = capacity;
  nx_string_set_length(string, 0);
  return string;
}

nx_string *nx_string_new(const char *bytes, nx_size length) {
  nx_string *string = nx_string_with_capacity(length);
  if (length > 0) memcpy(string->bytes, bytes, (size_t)length);
  nx_string_set_length(string, length);
  return string;
}

nx_string *nx_string_from_c(const char *text) { return nx_string_new(text, (nx_size)strlen(text)); }

void nx_string_free(nx_string *string) { nx_free(string, OVERHEAD + string->capacity); }

__attribute__((noinline)) nx_string *nx_string_grow(nx_string *old, nx_size additional) {
  if (additional > NX_LARGEST_ALLOCATION) nx_out_of_memory();
  nx_size needed = old->length + additional;
  if (old->count == 1) {
    nx_size capacity = rounded_capacity(nx_next_capacity(old->length, needed));
    nx_string *grown = nx_reallocate(old, OVERHEAD + old->capacity, OVERHEAD + capacity);
    grown->capacity = capacity;
    return grown;
  }
  nx_string *copy = nx_string_with_capacity(needed);
  memcpy(copy->bytes, old->bytes, (size_t)old->length);
  nx_string_set_length(copy, old->length);
  old->count--;
  return copy;
}

void nx_string_append_bytes(nx_string **string, const char *bytes, nx_size length) {
  if (length == 0) return;
  memcpy(nx_string_reserve(string, length), bytes, (size_t)length);
  nx_string_set_length(*string, (*string)->length + length);
}

void nx_string_append(nx_string **string, const nx_string *more) {
  nx_string_append_bytes(string, more->bytes, more->length);
}

void nx_string_append_byte(nx_string **string, int64_t byte) {
  *nx_string_reserve(string, 1) = (char)byte;
  nx_string_set_length(*string, (*string)->length + 1);
}

void nx_string_append_int(nx_string **string, int64_t value) {
  uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  nx_size length = 1 + (value < 0);
  for (uint64_t rest = magnitude; rest >= 10; rest /= 10) length++;
  char *start = nx_string_reserve(string, length);
  char *digit = start + length;
  do {
    *--digit = (char)('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude > 0);
  if (value < 0) *start = '-';
  nx_string_set_length(*string, (*string)->length + length);
}
