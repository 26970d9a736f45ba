/* The two parts of RFC 6455 that are not written in NexaCore. */
#include <openssl/sha.h>
#include <string.h>

#include "nx_runtime.h"

#define MASK_SIZE 4

nx_string *nx_websocket_digest(nx_string *text) {
  unsigned char digest[SHA_DIGEST_LENGTH] = {0};
  SHA1((const unsigned char *)text->bytes, (size_t)text->length, digest);
  return nx_string_new((const char *)digest, sizeof digest);
}

/* The mask stands right before the payload. */
nx_string *nx_websocket_unmask(nx_string *input, int64_t start, int64_t length) {
  const char *masked = input->bytes + start, *mask = masked - MASK_SIZE;
  nx_string *payload = nx_string_with_capacity(length);
  uint64_t word, word_mask;
  memcpy(&word_mask, mask, MASK_SIZE);
  memcpy((char *)&word_mask + MASK_SIZE, mask, MASK_SIZE);
  int64_t index = 0;
  for (; index + 8 <= length; index += 8) {
    memcpy(&word, masked + index, 8);
    word ^= word_mask;
    memcpy(payload->bytes + index, &word, 8);
  }
  for (; index < length; index++) payload->bytes[index] = masked[index] ^ mask[index % MASK_SIZE];
  nx_string_set_length(payload, length);
  return payload;
}
