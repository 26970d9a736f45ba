/* What the core's files share with each other, and with the event loop. */
#ifndef NX_CORE_H
#define NX_CORE_H

#include "nx_runtime.h"
#include "nx_unwind.h"

#define NX_PANIC_STATUS 101

/* No value is this large, so sums of a few sizes below it cannot overflow. */
#define NX_LARGEST_ALLOCATION (1LL << 46)

/* The size to ask for in place of `size`, since the allocator would round it up anyway. */
static inline nx_size nx_good_size(nx_size size) { return (size + 15) & ~15LL; }

/* The capacity to move to when `needed` is more than a buffer has, or the buffer is shared. */
static inline nx_size nx_next_capacity(nx_size length, nx_size needed) {
  return needed > length && needed < 2 * length ? 2 * length : needed;
}

/* Allocations not yet freed. Only debug builds count them; others give 0. */
int64_t nx_live_objects(void);

/* What `ulimit -v` allows in bytes, or RLIM_INFINITY. */
uint64_t nx_address_space_limit(void);

/* Gives the stack its full size, and sets `nx_stack_limit`. */
void nx_prepare_stack(void);
/* Sets `nx_stack_limit` for a stack that has `size` bytes left below the caller. */
void nx_limit_stack(uint64_t size);
/* How far below `nx_stack_limit` a `defer` may go, to run in the very frame that overflowed. */
extern uint64_t nx_cleanup_headroom;

/* Sees to it that `ps` shows the program's name. */
void nx_name_process(void);

/* A stopped panic belongs to whoever stopped it, until it is freed or resumed. */
nx_string *nx_panic_message(void *panic);
/* The message and where it was raised, as the runtime prints it, with no last line break. */
nx_string *nx_panic_report(void *panic);
void *nx_panic_copy(void *panic);
void nx_panic_free(void *panic);
void nx_panic_print(void *panic);

#endif
