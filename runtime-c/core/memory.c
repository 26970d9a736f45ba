/* Small objects come from a free list for each size. Every caller knows the size of what it frees,
 * so an object needs no header. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core.h"

#ifdef NX_SANITIZE
#define LARGEST_POOLED 0 /* A sanitizer can only watch what malloc hands out. */
#else
#define LARGEST_POOLED 512
#endif

#define GRAIN 8
#define CHUNK_SIZE (64 * 1024)
#define SMALLEST_HUGE (8 * 1024 * 1024)

/* A freed object may have had any type. */
typedef struct __attribute__((may_alias)) free_cell {
  struct free_cell *next;
} free_cell;

static free_cell *free_lists[LARGEST_POOLED / GRAIN + 1];
static char *chunk_next, *chunk_end;
static int64_t live_objects;

#ifdef NX_DEBUG
#define COUNT_OBJECTS(change) (live_objects += (change))
#else
#define COUNT_OBJECTS(change) ((void)0)
#endif

static bool is_pooled(nx_size size) { return size > 0 && size <= LARGEST_POOLED; }

static nx_size size_class(nx_size size) { return (size + GRAIN - 1) / GRAIN; }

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

static __attribute__((noinline)) void *allocate_fresh(nx_size size) {
  if (!is_pooled(size)) {
    return with_fitting_pages(checked(malloc(size > 0 ? (size_t)size : 1)), size);
  }
  nx_size rounded = size_class(size) * GRAIN;
  if (chunk_end - chunk_next < rounded) {
    chunk_next = checked(malloc(CHUNK_SIZE));
    chunk_end = chunk_next + CHUNK_SIZE;
  }
  chunk_next += rounded;
  return chunk_next - rounded;
}

void *nx_allocate(nx_size size) {
  COUNT_OBJECTS(1);
  free_cell *cell = is_pooled(size) ? free_lists[size_class(size)] : NULL;
  if (!cell) return allocate_fresh(size);
  free_lists[size_class(size)] = cell->next;
  return cell;
}

static __attribute__((noinline)) void free_large(void *memory) { free(memory); }

void nx_free(void *memory, nx_size size) {
  COUNT_OBJECTS(-1);
  if (!is_pooled(size)) {
    free_large(memory);
    return;
  }
  free_cell *cell = memory;
  cell->next = free_lists[size_class(size)];
  free_lists[size_class(size)] = cell;
}

void *nx_reallocate(void *memory, nx_size old_size, nx_size new_size) {
  if (!is_pooled(old_size) && new_size > LARGEST_POOLED) {
    return with_fitting_pages(checked(realloc(memory, (size_t)new_size)), new_size);
  }
  void *moved = nx_allocate(new_size);
  memcpy(moved, memory, (size_t)(old_size < new_size ? old_size : new_size));
  nx_free(memory, old_size);
  return moved;
}

int64_t nx_live_objects(void) { return live_objects; }

void nx_out_of_memory(void) { nx_fatal("out of memory"); }
