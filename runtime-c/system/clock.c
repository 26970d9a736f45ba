/* The two clocks, in microseconds. */
#include "core/clock.h"

int64_t nx_wall_clock_micros(void) { return nx_read_clock(CLOCK_REALTIME); }

int64_t nx_monotonic_clock_micros(void) { return nx_read_clock(CLOCK_MONOTONIC); }
