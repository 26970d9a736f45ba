#include <sys/resource.h>

#include "core.h"

#define WANTED_STACK (64UL * 1024 * 1024)

/* A quarter of the stack lies beyond `nx_stack_limit`. That reserve holds the environment, the
 * frame of the function that fails its stack check, and whatever leaf functions, C libraries and
 * sanitizers need. */
#define RESERVE_DIVISOR 4

#define ADDRESS_SPACE_DIVISOR 8
#define LARGEST_HEADROOM (128 * 1024)

char *nx_stack_limit;
uint64_t nx_cleanup_headroom;

/* Linux reads the limit each time the main stack grows, and leaves it at least 128 MB of room. */
static rlim_t enlarge_stack(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0) nx_fatal("cannot read the size of the stack");
  if (limit.rlim_cur >= WANTED_STACK) return WANTED_STACK;
  rlim_t present = limit.rlim_cur;
  limit.rlim_cur = limit.rlim_max < WANTED_STACK ? limit.rlim_max : WANTED_STACK;
  return setrlimit(RLIMIT_STACK, &limit) == 0 ? limit.rlim_cur : present;
}

void nx_limit_stack(uint64_t size) {
  if (size > WANTED_STACK) size = WANTED_STACK;
  uint64_t reserve = size / RESERVE_DIVISOR;
  nx_stack_limit = (char *)((uintptr_t)nx_stack_pointer() - (size - reserve));
  nx_cleanup_headroom = reserve / 2 < LARGEST_HEADROOM ? reserve / 2 : LARGEST_HEADROOM;
}

uint64_t nx_address_space_limit(void) {
  struct rlimit limit;
  return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

/* A stack that grows past the limit on address space gets a signal, with no chance to panic. */
void nx_prepare_stack(void) {
  uint64_t size = enlarge_stack(), affordable = nx_address_space_limit() / ADDRESS_SPACE_DIVISOR;
  nx_limit_stack(size < affordable ? size : affordable);
}
