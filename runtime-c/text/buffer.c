/* Slicing and searching, for String and Bytes alike. The callers have checked the offsets. */
#define _GNU_SOURCE
#include <string.h>

#include "nx_runtime.h"

nx_string *nx_buffer_with_capacity(int64_t capacity) { return nx_string_with_capacity(capacity); }

nx_string *nx_buffer_slice(nx_string *data, int64_t start, int64_t end) {
  if (end - start < data->length) return nx_string_new(data->bytes + start, end - start);
  nx_retain(data);
  return data;
}

nx_string *nx_buffer_repeat(nx_string *data, int64_t count) {
  nx_size total = data->length * count;
  if (total == 0) return nx_string_new("", 0);
  nx_string *result = nx_string_with_capacity(total);
  memcpy(result->bytes, data->bytes, (size_t)data->length);
  for (nx_size done = data->length; done < total; done *= 2) {
    nx_size missing = total - done;
    memcpy(result->bytes + done, result->bytes, (size_t)(done < missing ? done : missing));
  }
  nx_string_set_length(result, total);
  return result;
}

int64_t nx_buffer_find(nx_string *data, nx_string *needle, int64_t start) {
  const char *found = memmem(data->bytes + start, (size_t)(data->length - start), needle->bytes,
                             (size_t)needle->length);
  return found ? found - data->bytes : -1;
}

bool nx_buffer_has_at(nx_string *data, nx_string *needle, int64_t offset) {
  return offset >= 0 && needle->length <= data->length - offset &&
         memcmp(data->bytes + offset, needle->bytes, (size_t)needle->length) == 0;
}

int64_t nx_buffer_find_last(nx_string *data, nx_string *needle) {
  if (needle->length == 0) return data->length;
  nx_size starts = data->length - needle->length + 1;
  while (starts > 0) {
    const char *candidate = memrchr(data->bytes, needle->bytes[0], (size_t)starts);
    if (!candidate) break;
    starts = candidate - data->bytes;
    if (nx_buffer_has_at(data, needle, starts)) return starts;
  }
  return -1;
}

int64_t nx_buffer_order(nx_string *left, nx_string *right) { return nx_string_order(left, right); }
