/* Checks, counts, decodes and encodes UTF-8 (RFC 3629). */
#include "utf8.h"

#include <string.h>

#define REPLACEMENT_CHARACTER 0xfffd
#define HIGH_BITS 0x8080808080808080u

/* The length of the character at `at`. For a broken one it is negative: minus the length of the
 * stretch that one replacement character should stand for. */
static int measure(const unsigned char *at, nx_size available) {
  unsigned char lead = at[0];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  int length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
  unsigned char low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  unsigned char high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  for (int index = 1; index < length; index++) {
    if (index >= available || at[index] < low || at[index] > high) return -index;
    low = 0x80;
    high = 0xbf;
  }
  return length;
}

static bool is_ascii_word(const char *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  return (word & HIGH_BITS) == 0;
}

nx_size nx_utf8_check(const char *bytes, nx_size length) {
  nx_size offset = 0;
  while (offset < length) {
    if (length - offset >= 8 && is_ascii_word(bytes + offset)) {
      offset += 8;
      continue;
    }
    int step = measure((const unsigned char *)bytes + offset, length - offset);
    if (step < 0) break;
    offset += step;
  }
  return offset;
}

int64_t nx_utf8_valid_length(nx_string *data) { return nx_utf8_check(data->bytes, data->length); }

nx_string *nx_utf8_repair(nx_string *data) {
  if (nx_utf8_valid_length(data) == data->length) {
    nx_retain(data);
    return data;
  }
  nx_string *text = nx_string_with_capacity(data->length);
  for (nx_size offset = 0;;) {
    nx_size valid = nx_utf8_check(data->bytes + offset, data->length - offset);
    nx_string_append_bytes(&text, data->bytes + offset, valid);
    offset += valid;
    if (offset == data->length) return text;
    nx_utf8_append(&text, REPLACEMENT_CHARACTER);
    offset += -measure((const unsigned char *)data->bytes + offset, data->length - offset);
  }
}

int64_t nx_utf8_count(nx_string *text) {
  const uint64_t each_byte = 0x0101010101010101ULL;
  nx_size offset = 0, continuations = 0;
  for (uint64_t word; offset + 8 <= text->length; offset += 8) {
    memcpy(&word, text->bytes + offset, 8);
    /* A 1 in each byte that starts with the bits 10. Multiplying adds them up in the top byte. */
    continuations += (nx_size)((word >> 7 & ~word >> 6 & each_byte) * each_byte >> 56);
  }
  for (; offset < text->length; offset++) continuations += (text->bytes[offset] & 0xc0) == 0x80;
  return text->length - continuations;
}

int64_t nx_utf8_decode(nx_string *text, int64_t offset) {
  const unsigned char *at = (const unsigned char *)text->bytes + offset;
  if (at[0] < 0x80) return at[0];
  int length = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
  int64_t code_point = at[0] & (0x7f >> length);
  for (int index = 1; index < length; index++) code_point = code_point << 6 | (at[index] & 0x3f);
  return code_point;
}

void nx_utf8_append(nx_string **text, int64_t code_point) {
  static const unsigned char lead_marks[] = {0x00, 0xc0, 0xe0, 0xf0};
  int trailing = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  char bytes[4];
  for (int index = trailing; index > 0; index--) {
    bytes[index] = (char)(0x80 | (code_point & 0x3f));
    code_point >>= 6;
  }
  bytes[0] = (char)(lead_marks[trailing] | code_point);
  nx_string_append_bytes(text, bytes, trailing + 1);
}

nx_string *nx_utf8_encode(int64_t code_point) {
  nx_string *text = nx_string_with_capacity(4);
  nx_utf8_append(&text, code_point);
  return text;
}
