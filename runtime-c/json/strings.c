/* The loops over every byte of a JSON string, for reading and for writing. */
#include <endian.h>
#include <string.h>

#include "nx_runtime.h"

#define EACH_BYTE(value) (0x0101010101010101ULL * (value))

static inline bool is_special(unsigned char byte) {
  return byte < 0x20 || byte == '"' || byte == '\\';
}

/* A top bit for each special byte among eight. Subtracting sets one that was clear only in a byte
 * that is too small, or in a higher one that such a byte borrowed from, so the lowest is exact. */
static inline uint64_t special_bytes(uint64_t word) {
  uint64_t control = word - EACH_BYTE(0x20);
  uint64_t quote = (word ^ EACH_BYTE('"')) - EACH_BYTE(1);
  uint64_t backslash = (word ^ EACH_BYTE('\\')) - EACH_BYTE(1);
  return (control | quote | backslash) & ~word & EACH_BYTE(0x80);
}

static inline nx_size plain_end(const nx_string *text, nx_size offset) {
  for (uint64_t word; offset + 8 <= text->length; offset += 8) {
    memcpy(&word, text->bytes + offset, 8);
    uint64_t found = special_bytes(le64toh(word));
    if (found) return offset + __builtin_ctzll(found) / 8;
  }
  /* The NUL after the last byte stops this. */
  while (!is_special((unsigned char)text->bytes[offset])) offset++;
  return offset;
}

int64_t nx_json_plain_end(nx_string *text, int64_t start) { return plain_end(text, start); }

int64_t nx_json_find_name(nx_list *names, int64_t guess, nx_string *text, int64_t start,
                          int64_t end) {
  nx_size index = guess;
  for (nx_size tried = 0; tried < names->length; tried++, index++) {
    if (index >= names->length) index = 0;
    const nx_string *name = NX_ITEMS(nx_string *, names)[index];
    if (name->length == end - start &&
        memcmp(name->bytes, text->bytes + start, (size_t)name->length) == 0) {
      return index;
    }
  }
  return -1;
}

void nx_json_append_range(nx_string **output, nx_string *text, int64_t start, int64_t end) {
  nx_string_append_bytes(output, text->bytes + start, end - start);
}

static void append_escape(nx_string **output, unsigned char byte) {
  static const char letters[] = {
      ['\b'] = 'b', ['\f'] = 'f', ['\n'] = 'n',  ['\r'] = 'r',
      ['\t'] = 't', ['"'] = '"',  ['\\'] = '\\',
  };
  static const char hex[] = "0123456789abcdef";
  if (letters[byte]) {
    nx_string_append_bytes(output, (char[]){'\\', letters[byte]}, 2);
  } else {
    nx_string_append_bytes(output, (char[]){'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]}, 6);
  }
}

static void append_escaped(nx_string **output, const nx_string *text, char separator) {
  nx_string_append_byte(output, '"');
  for (nx_size start = 0;;) {
    nx_size end = plain_end(text, start);
    nx_string_append_bytes(output, text->bytes + start, end - start);
    if (end == text->length) break;
    append_escape(output, (unsigned char)text->bytes[end]);
    start = end + 1;
  }
  nx_string_append_bytes(output, (char[]){'"', separator}, 2);
}

void nx_json_append_string(nx_string **output, nx_string *text, nx_string *separator) {
  nx_size length = text->length;
  if (plain_end(text, 0) < length) {
    append_escaped(output, text, separator->bytes[0]);
    return;
  }
  char *free_space = nx_string_reserve(output, length + 3);
  free_space[0] = '"';
  memcpy(free_space + 1, text->bytes, (size_t)length);
  free_space[length + 1] = '"';
  free_space[length + 2] = separator->bytes[0];
  nx_string_set_length(*output, (*output)->length + length + 3);
}

void nx_json_drop_comma(nx_string **output) {
  nx_size length = (*output)->length;
  if (length == 0 || (*output)->bytes[length - 1] != ',') return;
  nx_string_reserve(output, 0);
  nx_string_set_length(*output, length - 1);
}
