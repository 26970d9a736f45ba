#include <string.h>

#include "core.h"
#include "nexacore.h"

#define SMALLEST_GROWN_CAPACITY 4
#define LONGEST_FILL_STEP 4096

nx_list nx_empty_list = {NX_STATIC, 0, 0};

static nx_size size_for(nx_size capacity, nx_size item_size) {
  nx_size size;
  if (capacity < 0 || __builtin_mul_overflow(capacity, item_size, &size) ||
      size > NX_LARGEST_ALLOCATION) {
    nx_out_of_memory();
  }
  return (nx_size)sizeof(nx_list) + size;
}

static char *item_at(nx_list *list, nx_size index, nx_size item_size) {
  return NX_ITEMS(char, list) + index * item_size;
}

nx_list *nx_list_with_capacity(nx_size capacity, nx_size item_size) {
  nx_list *list = nx_allocate(size_for(capacity, item_size));
  *list = (nx_list){.count = 1, .length = 0, .capacity = capacity};
  return list;
}

void nx_list_free(nx_list *list, nx_size item_size) {
  nx_free(list, (nx_size)sizeof(nx_list) + list->capacity * item_size);
}

static nx_list *copy_list(nx_list *list, nx_size capacity, nx_size item_size,
                          nx_item_retainer retain) {
  nx_list *copy = nx_list_with_capacity(capacity, item_size);
  copy->length = list->length;
  memcpy(copy + 1, list + 1, (size_t)(list->length * item_size));
  for (nx_size i = 0; retain && i < copy->length; i++) retain(item_at(copy, i, item_size));
  list->count--;
  return copy;
}

__attribute__((noinline)) nx_list *nx_list_grow(nx_list *list, nx_size additional,
                                                nx_size item_size, nx_item_retainer retain) {
  if (additional > NX_LARGEST_ALLOCATION) nx_out_of_memory();
  nx_size needed = list->length + additional;
  if (list->count == 1 && needed <= list->capacity) return list;
  nx_size capacity = nx_next_capacity(list->length, needed);
  if (additional > 0 && capacity < SMALLEST_GROWN_CAPACITY) capacity = SMALLEST_GROWN_CAPACITY;
  if (list->count != 1) return copy_list(list, capacity, item_size, retain);
  list = nx_reallocate(list, size_for(list->capacity, item_size), size_for(capacity, item_size));
  list->capacity = capacity;
  return list;
}

nx_list *nx_list_lengthen(nx_list *list, nx_size item_size, nx_item_retainer retain) {
  if (NX_UNLIKELY(list->count != 1 || list->length == list->capacity)) {
    list = nx_list_grow(list, 1, item_size, retain);
  }
  list->length++;
  return list;
}

nx_list *nx_list_filled(nx_size count, void *item, nx_size item_size, nx_item_retainer retain) {
  nx_list *list = nx_list_with_capacity(count, item_size);
  list->length = count;
  if (count > 0) memcpy(list + 1, item, (size_t)item_size);
  /* Each copy doubles what is filled, until the source would no longer stay in the cache. */
  for (nx_size filled = 1, step; filled < count; filled += step) {
    step = filled < LONGEST_FILL_STEP ? filled : LONGEST_FILL_STEP;
    if (step > count - filled) step = count - filled;
    memcpy(item_at(list, filled, item_size), list + 1, (size_t)(step * item_size));
  }
  for (nx_size i = 0; retain && i < count; i++) retain(item);
  return list;
}

void nx_list_open_gap(nx_list *list, int64_t index, nx_size item_size) {
  char *gap = item_at(list, index, item_size);
  memmove(gap + item_size, gap, (size_t)((list->length - index) * item_size));
  list->length++;
}

void nx_list_close_gap(nx_list *list, int64_t index, nx_size item_size) {
  char *gap = item_at(list, index, item_size);
  list->length--;
  memmove(gap, gap + item_size, (size_t)((list->length - index) * item_size));
}

void nx_list_push_int(nx_list **list, int64_t item) {
  nx_list *self = *list;
  NX_RESERVE(self, 1, int64_t, NULL);
  NX_ITEMS(int64_t, self)[self->length++] = item;
  *list = self;
}

void nx_list_push_string(nx_list **list, nx_string *item) {
  nx_list *self = *list;
  NX_RESERVE(self, 1, nx_string *, nx_retain_pointer);
  NX_ITEMS(nx_string *, self)[self->length++] = item;
  *list = self;
}
