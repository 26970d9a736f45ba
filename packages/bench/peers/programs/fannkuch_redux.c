/* The peer of examples/benchmarks/fannkuch_redux.nx. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool advance(long size, long *current, long *rotations) {
  for (long last = 1; last < size; last++) {
    long first = current[0];
    for (long index = 0; index < last; index++) current[index] = current[index + 1];
    current[last] = first;
    if (++rotations[last] <= last) return true;
    rotations[last] = 0;
  }
  return false;
}

static long count_flips(long size, const long *start, long *stack) {
  for (long index = 0; index < size; index++) stack[index] = start[index];
  long flips = 0;
  for (; stack[0] != 0; flips++) {
    for (long low = 0, high = stack[0]; low < high; low++, high--) {
      long held = stack[low];
      stack[low] = stack[high];
      stack[high] = held;
    }
  }
  return flips;
}

int main(int argc, char **argv) {
  long size = atol(argv[1]), most_flips = 0, checksum = 0, sign = 1;
  long current[size], rotations[size], stack[size];
  for (long index = 0; index < size; index++) current[index] = index, rotations[index] = 0;
  do {
    long flips = count_flips(size, current, stack);
    if (flips > most_flips) most_flips = flips;
    checksum += sign * flips;
    sign = -sign;
  } while (advance(size, current, rotations));
  printf("%ld\nPfannkuchen(%ld) = %ld", checksum, size, most_flips);
}
