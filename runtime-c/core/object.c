/* What all counted objects have in common. */
#include <stdlib.h>
#include <string.h>

#include "core.h"
#include "nexacore.h"

typedef struct {
  void *object;
  nx_destructor destructor;
} pending_destruction;

int nx_destruction_depth;
static pending_destruction *postponed;
static size_t postponed_count, postponed_capacity;

static NX_COLD void postpone(void *object, nx_destructor destructor) {
  if (postponed_count == postponed_capacity) {
    postponed_capacity = postponed_capacity ? 2 * postponed_capacity : 64;
    postponed = realloc(postponed, postponed_capacity * sizeof *postponed);
    if (!postponed) nx_out_of_memory();
  }
  postponed[postponed_count++] = (pending_destruction){object, destructor};
}

static NX_COLD void destroy_postponed(void) {
  while (postponed_count > 0) {
    pending_destruction next = postponed[--postponed_count];
    next.destructor(next.object);
  }
}

void nx_destroy(void *object, nx_destructor destructor) {
  int depth = nx_destruction_depth;
  if (NX_UNLIKELY(depth == NX_DEEPEST_DESTRUCTION)) {
    postpone(object, destructor);
    return;
  }
  nx_destruction_depth = depth + 1;
  destructor(object);
  if (NX_UNLIKELY(postponed_count > 0) && depth == 0) destroy_postponed();
  nx_destruction_depth = depth;
}

void nx_unref(void *object, nx_destructor destructor) { nx_release(object, destructor); }

void nx_string_unref(nx_string *string) { nx_string_release(string); }

void nx_package_unref(nx_package *package) { nx_package_release(package); }

nx_package *nx_package_new(nx_size payload_size, nx_destructor destroy) {
  nx_package *package = nx_allocate((nx_size)sizeof *package + payload_size);
  package->count = 1;
  package->destroy = destroy;
  return package;
}

void *nx_copy_object(void *object, nx_size size, nx_size offset, nx_item_retainer retain) {
  char *copy = memcpy(nx_allocate(size), object, (size_t)size);
  *(nx_size *)copy = 1;
  if (retain) retain(copy + offset);
  --*(nx_size *)object;
  return copy;
}

void nx_retain_pointer(void *item) {
  void *object;
  memcpy(&object, item, sizeof object);
  nx_retain(object);
}

void nx_clear(void *memory, nx_size size) { memset(memory, 0, (size_t)size); }
