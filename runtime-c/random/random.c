/* Secure random numbers. */
#include <sys/random.h>

#include "nx_runtime.h"

/* The most that one call of getentropy gives. Programs never fork, so no two share a batch. */
#define BATCH_WORDS 32

int64_t nx_random_word(void) {
  static int64_t batch[BATCH_WORDS];
  static int unused;
  if (unused == 0) {
    if (getentropy(batch, sizeof batch) != 0) nx_fatal("the system gives no random numbers");
    unused = BATCH_WORDS;
  }
  int64_t word = batch[--unused];
  /* The word may become a secret, which should not outlive its use here. */
  batch[unused] = 0;
  return word;
}

/* Gives `tick`, or one more than the last result if that is higher, so results never repeat. */
int64_t nx_next_unused_tick(int64_t tick) {
  static int64_t latest;
  latest = tick > latest ? tick : latest + 1;
  return latest;
}
