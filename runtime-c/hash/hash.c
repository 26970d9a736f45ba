/* Hashing for Map and Set. Each step multiplies two words and folds the halves of the product
 * together. Both factors hold a secret of this process, so a client cannot prepare keys that
 * collide. It is not a cryptographic hash. */
#include <string.h>
#include <sys/random.h>

#include "nx_runtime.h"

/* 2^64 divided by the golden ratio: odd, with its bits well spread. */
#define GOLDEN_RATIO 0x9e3779b97f4a7c15u

static uint64_t secrets[2];

__attribute__((constructor)) static void choose_secrets(void) {
  if (getentropy(secrets, sizeof secrets) != 0) nx_fatal("the system gives no random numbers");
}

static uint64_t fold(uint64_t left, uint64_t right) {
  __uint128_t product = (__uint128_t)left * right;
  return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static uint64_t mix(uint64_t first, uint64_t second) {
  return fold(first ^ secrets[0], second ^ secrets[1]);
}

static uint64_t load(const unsigned char *bytes, size_t width) {
  uint64_t word = 0;
  memcpy(&word, bytes, width);
  return word;
}

/* Under an unlucky secret, one round would leave a pattern in consecutive numbers. */
int64_t nx_hash_pair(int64_t first, int64_t second) {
  return (int64_t)fold(mix((uint64_t)first, (uint64_t)second), GOLDEN_RATIO);
}

int64_t nx_hash_buffer(nx_string *data) {
  const unsigned char *at = (const unsigned char *)data->bytes;
  const unsigned char *end = at + data->length;
  uint64_t state = mix(0, (uint64_t)data->length);
  for (; end - at > 16; at += 16) state = mix(load(at, 8), load(at + 8, 8) ^ state);
  /* The loads for the tail overlap, so that between them they cover every byte without a loop. */
  if (end - at >= 8) return (int64_t)mix(load(at, 8), load(end - 8, 8) ^ state);
  if (end - at >= 4) return (int64_t)mix(load(at, 4), load(end - 4, 4) ^ state);
  if (end == at) return (int64_t)state;
  return (int64_t)mix((uint64_t)(at[0] << 16 | at[(end - at) / 2] << 8 | end[-1]), state);
}
