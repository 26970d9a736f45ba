/* The peer of examples/benchmarks/nsieve.nx. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long count_primes_below(long limit) {
  bool *is_composite = calloc(limit, sizeof(bool));
  long count = 0;
  for (long candidate = 2; candidate < limit; candidate++) {
    if (is_composite[candidate]) continue;
    count++;
    for (long multiple = candidate * 2; multiple < limit; multiple += candidate) {
      is_composite[multiple] = true;
    }
  }
  free(is_composite);
  return count;
}

int main(int argc, char **argv) {
  long largest = 10000L << atoi(argv[1]);
  for (long limit = largest; limit >= largest / 4; limit /= 2) {
    printf("Primes up to %8ld %8ld\n", limit, count_primes_below(limit));
  }
}
