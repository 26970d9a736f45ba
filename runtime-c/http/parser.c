#include "parser.h"

#include <string.h>

#define WORD(literal) ((http_text){literal, sizeof literal - 1})

/* For the helpers whose arguments are constants, which only inlining makes use of. */
#define INLINE inline __attribute__((always_inline))

/* Leaves the function unless `step` is complete. */
#define REQUIRE(step)                                \
  do {                                               \
    http_verdict verdict = (step);                   \
    if (verdict != HTTP_COMPLETE) return verdict;    \
  } while (0)

/* Eighteen decimal digits, or fifteen hexadecimal ones, cannot overflow. */
#define MAX_LENGTH_DIGITS 18
#define MAX_CHUNK_DIGITS 15

typedef struct {
  const char *at, *end;
} cursor;

/* What the headers have said about the framing of the message. */
typedef struct {
  int hosts;
  bool has_length, has_coding, has_other_coding, ends_chunked, says_close, says_keep_alive;
} framing;

static const bool TOKEN_BYTES[256] = {
    ['0' ... '9'] = 1, ['A' ... 'Z'] = 1, ['a' ... 'z'] = 1, ['#' ... '\''] = 1,
    ['^' ... '`'] = 1, ['!'] = 1,         ['*'] = 1,         ['+'] = 1,
    ['-'] = 1,         ['.'] = 1,         ['|'] = 1,         ['~'] = 1,
};

static const bool HOST_BYTES[256] = {
    ['0' ... ';'] = 1, ['A' ... '['] = 1, ['a' ... 'z'] = 1, ['$' ... '.'] = 1, ['!'] = 1,
    ['='] = 1,         [']'] = 1,         ['_'] = 1,         ['~'] = 1,
};

static bool is_token_byte(unsigned char byte) { return TOKEN_BYTES[byte]; }
static bool is_host_byte(unsigned char byte) { return HOST_BYTES[byte]; }
static bool is_target_byte(unsigned char byte) { return byte > ' ' && byte < 0x7f && byte != '#'; }
static bool is_value_byte(unsigned char byte) { return byte >= ' ' ? byte != 0x7f : byte == '\t'; }
static bool is_blank(unsigned char byte) { return byte == ' ' || byte == '\t'; }
static bool is_digit(unsigned char byte) { return byte >= '0' && byte <= '9'; }
static int lower(unsigned char byte) { return byte >= 'A' && byte <= 'Z' ? byte + 32 : byte; }

static bool is_hex_digit(unsigned char byte) {
  return is_digit(byte) || (lower(byte) >= 'a' && lower(byte) <= 'f');
}

static bool is_authority_byte(unsigned char byte) { return byte != '/' && byte != '?'; }

static cursor over(http_text text) { return (cursor){text.start, text.start + text.length}; }

static http_text between(const char *start, const char *end) {
  return (http_text){start, (size_t)(end - start)};
}

static INLINE http_text take_while(cursor *in, bool (*fits)(unsigned char)) {
  const char *start = in->at, *at = start;
  while (at < in->end && fits((unsigned char)*at)) at++;
  in->at = at;
  return between(start, at);
}

static INLINE bool consists_of(http_text text, bool (*fits)(unsigned char)) {
  cursor in = over(text);
  return take_while(&in, fits).length == text.length;
}

static INLINE http_verdict take(cursor *in, http_text expected, http_verdict otherwise) {
  size_t left = (size_t)(in->end - in->at);
  if (left < expected.length) {
    return memcmp(in->at, expected.start, left) == 0 ? HTTP_INCOMPLETE : otherwise;
  }
  if (memcmp(in->at, expected.start, expected.length) != 0) return otherwise;
  in->at += expected.length;
  return HTTP_COMPLETE;
}

/* `otherwise` is for a byte that has nothing to do with the end of a line. */
static INLINE http_verdict take_line_end(cursor *in, http_verdict otherwise) {
  if (in->at < in->end && *in->at != '\r' && *in->at != '\n') return otherwise;
  return take(in, WORD("\r\n"), HTTP_BAD_LINE_END);
}

static http_text trimmed(http_text text) {
  cursor in = over(text);
  take_while(&in, is_blank);
  while (in.end > in.at && is_blank(in.end[-1])) in.end--;
  return between(in.at, in.end);
}

static INLINE bool same_word(http_text left, http_text right) {
  if (left.length != right.length) return false;
  for (size_t index = 0; index < left.length; index++) {
    if (lower(left.start[index]) != lower(right.start[index])) return false;
  }
  return true;
}

bool http_same_word(http_text left, http_text right) { return same_word(left, right); }

bool http_is_token(http_text text) { return text.length > 0 && consists_of(text, is_token_byte); }

/* Takes what stands before `separator`, or else all that is left. */
static http_text take_until(cursor *in, char separator) {
  const char *found = memchr(in->at, separator, (size_t)(in->end - in->at));
  http_text taken = between(in->at, found ? found : in->end);
  in->at = found ? found + 1 : in->end;
  return taken;
}

/* The request line */

static bool skip_origin(cursor *target) {
  http_text scheme = take_until(target, ':');
  if (!same_word(scheme, WORD("http")) && !same_word(scheme, WORD("https"))) return false;
  if (take(target, WORD("//"), HTTP_BAD_TARGET) != HTTP_COMPLETE) return false;
  http_text authority = take_while(target, is_authority_byte);
  return authority.length > 0 && consists_of(authority, is_host_byte);
}

static http_verdict split_target(http_text target, http_head *head) {
  cursor in = over(target);
  if (target.length == 0) return HTTP_BAD_TARGET;
  bool is_whole_server = same_word(target, WORD("*")) && same_word(head->method, WORD("OPTIONS"));
  if (*in.at != '/' && !is_whole_server && !skip_origin(&in)) return HTTP_BAD_TARGET;
  head->path = take_until(&in, '?');
  head->query = between(in.at, in.end);
  return HTTP_COMPLETE;
}

static http_verdict take_digit(cursor *in, int *digit) {
  if (in->at == in->end) return HTTP_INCOMPLETE;
  if (!is_digit(*in->at)) return HTTP_BAD_VERSION;
  *digit = *in->at++ - '0';
  return HTTP_COMPLETE;
}

static http_verdict take_version(cursor *in, http_head *head) {
  int major, minor;
  REQUIRE(take(in, WORD("HTTP/"), HTTP_BAD_VERSION));
  REQUIRE(take_digit(in, &major));
  REQUIRE(take(in, WORD("."), HTTP_BAD_VERSION));
  REQUIRE(take_digit(in, &minor));
  REQUIRE(take_line_end(in, HTTP_BAD_VERSION));
  head->is_http_1_0 = minor == 0;
  return major == 1 && minor <= 1 ? HTTP_COMPLETE : HTTP_UNSUPPORTED_VERSION;
}

static http_verdict take_request_line(cursor *in, http_head *head) {
  /* Some clients send a spare line break after a body. */
  if (in->at < in->end && *in->at == '\r') REQUIRE(take_line_end(in, HTTP_BAD_METHOD));
  head->method = take_while(in, is_token_byte);
  REQUIRE(take(in, WORD(" "), HTTP_BAD_METHOD));
  if (head->method.length == 0) return HTTP_BAD_METHOD;
  http_text target = take_while(in, is_target_byte);
  REQUIRE(take(in, WORD(" "), HTTP_BAD_TARGET));
  REQUIRE(split_target(target, head));
  return take_version(in, head);
}

/* Header lines */

/* The blank line gives an empty name. */
static inline http_verdict take_field(cursor *in, http_text *name, http_text *value) {
  if (in->at < in->end && is_blank(*in->at)) return HTTP_FOLDED_HEADER;
  *name = take_while(in, is_token_byte);
  if (name->length == 0) return take_line_end(in, HTTP_BAD_HEADER_NAME);
  REQUIRE(take(in, WORD(":"), HTTP_BAD_HEADER_NAME));
  *value = trimmed(take_while(in, is_value_byte));
  return take_line_end(in, HTTP_BAD_HEADER_VALUE);
}

/* Some parsers take a tab at the end of a line for part of the value. The line must be whole. */
static bool precedes_tab(http_text value) {
  const char *after = value.start + value.length;
  while (*after == ' ') after++;
  return *after == '\t';
}

static http_verdict note_length(http_text value, http_head *head, framing *seen) {
  if (seen->has_length) return HTTP_TWO_LENGTHS;
  seen->has_length = true;
  if (value.length == 0 || value.length > MAX_LENGTH_DIGITS) return HTTP_BAD_LENGTH;
  if (!consists_of(value, is_digit) || precedes_tab(value)) return HTTP_BAD_LENGTH;
  for (size_t index = 0; index < value.length; index++) {
    head->body_length = head->body_length * 10 + (value.start[index] - '0');
  }
  return HTTP_COMPLETE;
}

static http_verdict note_codings(http_text value, framing *seen) {
  seen->has_coding = true;
  if (value.length == 0 || value.start[value.length - 1] == ',') return HTTP_BAD_CODING;
  if (precedes_tab(value)) return HTTP_BAD_CODING;
  for (cursor in = over(value); in.at < in.end;) {
    if (seen->ends_chunked) return HTTP_BAD_CODING;
    seen->ends_chunked = same_word(trimmed(take_until(&in, ',')), WORD("chunked"));
    seen->has_other_coding |= !seen->ends_chunked;
  }
  return HTTP_COMPLETE;
}

static void note_connection_options(http_text value, framing *seen) {
  for (cursor in = over(value); in.at < in.end;) {
    http_text option = trimmed(take_until(&in, ','));
    seen->says_close |= same_word(option, WORD("close"));
    seen->says_keep_alive |= same_word(option, WORD("keep-alive"));
  }
}

static http_verdict note_field(http_text name, http_text value, http_head *head, framing *seen) {
  if (same_word(name, WORD("content-length"))) return note_length(value, head, seen);
  if (same_word(name, WORD("transfer-encoding"))) return note_codings(value, seen);
  if (same_word(name, WORD("connection"))) {
    if (precedes_tab(value)) return HTTP_BAD_HEADER_VALUE;
    note_connection_options(value, seen);
  }
  if (same_word(name, WORD("host"))) {
    if (++seen->hosts > 1 || !consists_of(value, is_host_byte)) return HTTP_BAD_HOST;
  }
  if (same_word(name, WORD("expect")) && !head->is_http_1_0) {
    if (!same_word(value, WORD("100-continue"))) return HTTP_UNSUPPORTED_EXPECTATION;
    head->expects_continue = true;
  }
  return HTTP_COMPLETE;
}

static http_verdict settle_framing(http_head *head, const framing *seen) {
  if (seen->hosts == 0 && !head->is_http_1_0) return HTTP_BAD_HOST;
  head->keeps_alive = !seen->says_close && (!head->is_http_1_0 || seen->says_keep_alive);
  if (!seen->has_coding) return HTTP_COMPLETE;
  if (seen->has_length) return HTTP_TWO_LENGTHS;
  if (head->is_http_1_0 || !seen->ends_chunked) return HTTP_BAD_CODING;
  head->body_length = HTTP_CHUNKED;
  return seen->has_other_coding ? HTTP_UNSUPPORTED_CODING : HTTP_COMPLETE;
}

http_verdict http_parse_head(http_text input, http_head *head, size_t *used) {
  cursor in = over(input);
  framing seen = {0};
  *head = (http_head){0};
  REQUIRE(take_request_line(&in, head));
  const char *first_field = in.at;
  for (http_text name, value = {0};;) {
    REQUIRE(take_field(&in, &name, &value));
    if (name.length == 0) break;
    REQUIRE(note_field(name, value, head, &seen));
  }
  head->fields = between(first_field, in.at - 2);
  *used = (size_t)(in.at - input.start);
  return settle_framing(head, &seen);
}

http_verdict http_parse_fields(http_text input, size_t *used) {
  cursor in = over(input);
  http_text name, value;
  do {
    REQUIRE(take_field(&in, &name, &value));
  } while (name.length > 0);
  *used = (size_t)(in.at - input.start);
  return HTTP_COMPLETE;
}

bool http_next_field(http_text *fields, http_text *name, http_text *value) {
  if (fields->length == 0) return false;
  cursor in = over(*fields);
  cursor line = over(take_until(&in, '\n'));
  *name = take_until(&line, ':');
  *value = trimmed(between(line.at, line.end - 1));
  *fields = between(in.at, in.end);
  return true;
}

/* Chunks */

static http_verdict take_token(cursor *in) {
  if (take_while(in, is_token_byte).length > 0) return HTTP_COMPLETE;
  return in->at == in->end ? HTTP_INCOMPLETE : HTTP_BAD_CHUNK;
}

static http_verdict take_quoted(cursor *in) {
  bool is_escaped = false;
  for (in->at++; in->at < in->end && is_value_byte(*in->at);) {
    char byte = *in->at++;
    if (byte == '"' && !is_escaped) return HTTP_COMPLETE;
    is_escaped = byte == '\\' && !is_escaped;
  }
  return in->at == in->end ? HTTP_INCOMPLETE : HTTP_BAD_CHUNK;
}

/* Chunk extensions are ignored, but still parsed strictly: a proxy may take a line break after an
 * open quote for part of the extension, and so frame the request differently. */
static http_verdict take_extension(cursor *in) {
  in->at++;
  REQUIRE(take_token(in));
  if (in->at == in->end || *in->at != '=') return HTTP_COMPLETE;
  in->at++;
  return in->at < in->end && *in->at == '"' ? take_quoted(in) : take_token(in);
}

http_verdict http_parse_chunk_size(http_text input, int64_t *size, size_t *used) {
  cursor in = over(input);
  http_text digits = take_while(&in, is_hex_digit);
  if (digits.length > MAX_CHUNK_DIGITS) return HTTP_BAD_CHUNK;
  if (in.at == in.end) return HTTP_INCOMPLETE;
  if (digits.length == 0) return HTTP_BAD_CHUNK;
  while (in.at < in.end && *in.at == ';') REQUIRE(take_extension(&in));
  REQUIRE(take_line_end(&in, HTTP_BAD_CHUNK));
  *size = 0;
  for (size_t index = 0; index < digits.length; index++) {
    int digit = lower(digits.start[index]);
    *size = *size * 16 + (is_digit(digit) ? digit - '0' : digit - 'a' + 10);
  }
  *used = (size_t)(in.at - input.start);
  return HTTP_COMPLETE;
}
