#ifndef NX_CLOCK_H
#define NX_CLOCK_H

#include <stdint.h>
#include <time.h>

/* In microseconds. */
static inline int64_t nx_read_clock(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

#endif
