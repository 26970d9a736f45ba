/* The syntax of HTTP/1.1 requests (RFC 9112), as pure functions over bytes. They allocate nothing,
 * keep no state and need no other file.
 *
 * Wherever the RFC lets a server either repair a message or refuse it, these refuse: two parsers
 * that repair differently are how requests get smuggled past a proxy. */
#ifndef NX_HTTP_PARSER_H
#define NX_HTTP_PARSER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  HTTP_COMPLETE,
  HTTP_INCOMPLETE, /* Nothing is wrong so far. */
  HTTP_BAD_METHOD,
  HTTP_BAD_TARGET,
  HTTP_BAD_VERSION,
  HTTP_UNSUPPORTED_VERSION,
  HTTP_BAD_LINE_END,
  HTTP_FOLDED_HEADER,
  HTTP_BAD_HEADER_NAME,
  HTTP_BAD_HEADER_VALUE,
  HTTP_BAD_HOST,
  HTTP_BAD_LENGTH,
  HTTP_TWO_LENGTHS,
  HTTP_BAD_CODING,
  HTTP_UNSUPPORTED_CODING,
  HTTP_UNSUPPORTED_EXPECTATION,
  HTTP_BAD_CHUNK,
} http_verdict;

/* Points into the input. */
typedef struct {
  const char *start;
  size_t length;
} http_text;

#define HTTP_CHUNKED (-1)

typedef struct {
  http_text method;
  http_text path;      /* Empty for `http://host`, which means `/`. */
  http_text query;     /* Without its `?`. */
  http_text fields;    /* Every header line, each with its CRLF. */
  int64_t body_length; /* Or HTTP_CHUNKED. */
  bool is_http_1_0;
  bool keeps_alive;
  bool expects_continue;
} http_head;

/* When complete, each of these stores in `*used` how many bytes it took. */

http_verdict http_parse_head(http_text input, http_head *head, size_t *used);

/* The line before a chunk's data. Extensions are dropped. */
http_verdict http_parse_chunk_size(http_text input, int64_t *size, size_t *used);

/* Header lines and the blank one that ends them: trailers, or the head of a part of a form. */
http_verdict http_parse_fields(http_text input, size_t *used);

/* Takes the first line off `fields`, which one of the above has accepted. False at their end. */
bool http_next_field(http_text *fields, http_text *name, http_text *value);

bool http_is_token(http_text text);

/* Ignores the case of ASCII letters. */
bool http_same_word(http_text left, http_text right);

#endif
