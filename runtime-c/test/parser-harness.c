/* Reads inputs, each as a four-byte length and its bytes, and prints the parser's verdict on each as
 * a head. It aborts if any of the parsers changes its mind as more of an input arrives. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "http/parser.h"

typedef enum { HEAD, CHUNK_SIZE, FIELDS } grammar;

/* In a copy of the exact size, so that the sanitizer sees any read beyond it. */
static http_verdict parse(grammar which, const char *bytes, size_t length, size_t *used) {
  char *copy = memcpy(malloc(length), bytes, length);
  http_text input = {copy, length}, name, value;
  http_head head;
  int64_t size;
  http_verdict verdict = which == HEAD     ? http_parse_head(input, &head, used)
                         : which == FIELDS ? http_parse_fields(input, used)
                                           : http_parse_chunk_size(input, &size, used);
  if (which == HEAD && verdict == HTTP_COMPLETE) {
    while (http_next_field(&head.fields, &name, &value)) assert(http_is_token(name));
  }
  free(copy);
  return verdict;
}

static http_verdict parse_each_start(grammar which, const char *bytes, size_t length) {
  http_verdict decided = HTTP_INCOMPLETE;
  size_t decided_at = 0, used = 0;
  for (size_t end = 0; end <= length; end++) {
    http_verdict verdict = parse(which, bytes, end, &used);
    if (decided == HTTP_INCOMPLETE) decided = verdict, decided_at = end;
    assert(verdict == decided);
    assert(verdict != HTTP_COMPLETE || used == decided_at);
  }
  return decided;
}

int main(void) {
  static char bytes[4096];
  uint32_t length;
  while (fread(&length, sizeof length, 1, stdin) == 1) {
    assert(length <= sizeof bytes && fread(bytes, 1, length, stdin) == length);
    parse_each_start(CHUNK_SIZE, bytes, length);
    parse_each_start(FIELDS, bytes, length);
    printf("%d\n", parse_each_start(HEAD, bytes, length));
  }
  return 0;
}
