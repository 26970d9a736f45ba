/* The frames of async calls. Inlining these into every async function would gain a few
 * nanoseconds for each `await`, and cost a tenth of the time to compile a service. */
#include "core.h"

#define DEEPEST_FRAME 200000

nx_frame *nx_top_frame;

void *nx_frame_push(nx_size size, void (*resume)(void *frame)) {
  nx_frame *frame = nx_allocate(size);
  frame->resume = resume;
  frame->caller = nx_top_frame;
  frame->state = 0;
  frame->depth = nx_top_frame ? nx_top_frame->depth + 1 : 0;
  nx_top_frame = frame;
  return frame;
}

void nx_frame_pop(nx_size size) {
  nx_frame *frame = nx_top_frame;
  nx_top_frame = frame->caller;
  nx_free(frame, size);
}

bool nx_check_frames(NX_AT) {
  if (nx_failed(line, column)) return true;
  if (!NX_UNLIKELY(nx_top_frame->depth > DEEPEST_FRAME)) return false;
  nx_raise_stack_overflow(line, column);
  return true;
}
