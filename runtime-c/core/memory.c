/* The slow paths of the allocator in nx_values.h. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core.h"

#define CHUNK_SIZE (64 * 1024)
#define SMALLEST_HUGE (8 * 1024 * 1024)

nx_free_cell *nx_free_lists[NX_LARGEST_POOLED / NX_GRAIN + 1];
static char *chunk_next, *chunk_end;
static int64_t live_objects;

static void *checked(void *memory) {
  if (!memory) nx_out_of_memory();
  return memory;
}

/* Walking a very large list in small pages spends much of its time on missing the TLB. */
static void *with_fitting_pages(void *memory, nx_size size) {
  if (size >= SMALLEST_HUGE) {
    uintptr_t into_page = (uintptr_t)memory % (uintptr_t)getpagesize();
    madvise((char *)memory - into_page, (size_t)size + into_page, MADV_HUGEPAGE);
  }
  return memory;
}

__attribute__((noinline)) void *nx_allocate_fresh(nx_size size) {
  if (!nx_is_pooled(size)) {
    return with_fitting_pages(checked(malloc(size > 0 ? (size_t)size : 1)), size);
  }
  nx_size rounded = nx_size_class(size) * NX_GRAIN;
  if (chunk_end - chunk_next < rounded) {
    chunk_next = checked(malloc(CHUNK_SIZE));
    chunk_end = chunk_next + CHUNK_SIZE;
  }
  chunk_next += rounded;
  return chunk_next - rounded;
}

__attribute__((noinline)) void nx_free_large(void *memory) { free(memory); }

#ifdef NX_DEBUG
void *nx_allocate(nx_size size) {
  live_objects++;
  return nx_allocate_uncounted(size);
}

void nx_free(void *memory, nx_size size) {
  live_objects--;
  nx_free_uncounted(memory, size);
}
#endif

void *nx_reallocate(void *memory, nx_size old_size, nx_size new_size) {
  if (!nx_is_pooled(old_size) && new_size > NX_LARGEST_POOLED) {
    return with_fitting_pages(checked(realloc(memory, (size_t)new_size)), new_size);
  }
  void *moved = nx_allocate(new_size);
  memcpy(moved, memory, (size_t)(old_size < new_size ? old_size : new_size));
  nx_free(memory, old_size);
  return moved;
}

int64_t nx_live_objects(void) { return live_objects; }

void nx_out_of_memory(void) { nx_fatal("out of memory"); }
