/* The two clocks, in microseconds. */
#include <stdint.h>
#include <time.h>

static int64_t read_micros(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

int64_t nx_wall_clock_micros(void) { return read_micros(CLOCK_REALTIME); }

int64_t nx_monotonic_clock_micros(void) { return read_micros(CLOCK_MONOTONIC); }
