/* How NexaCore's values look from C. Emitted units and runtime components both build on this.
 *
 * A function that NexaCore calls borrows its arguments and returns a value that the caller owns.
 * Counts are not atomic and the allocator takes no lock: only the main thread may touch either. */
#ifndef NX_VALUES_H
#define NX_VALUES_H

#ifdef __TINYC__
/* Reading the system's headers would take tcc longer than compiling a unit. */
typedef long int64_t;
typedef unsigned long uint64_t;
typedef int int32_t;
#define bool _Bool
#define true 1
#define false 0
#define NX_UNLIKELY(condition) (condition)
#define NX_COLD
int memcmp(const void *left, const void *right, uint64_t size);
#define NX_COMPARE_BYTES memcmp
#else
#include <stdbool.h>
#include <stdint.h>
#define NX_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NX_COLD __attribute__((cold, noinline))
#define NX_COMPARE_BYTES __builtin_memcmp
#endif

/* As wide as an Int but another type, so the optimiser knows that storing an Int leaves every
 * count and length alone. */
typedef long long nx_size;

/* The count of a literal. No program can release one often enough to free it, or to own it. */
#define NX_STATIC 0x4000000000000000LL

/* Memory. Running out of it ends the program with a message, so nothing here returns null. Small
 * objects come from a free list for each size. Every caller knows the size of what it frees, so an
 * object needs no header. */

#define NX_GRAIN 8
#ifdef NX_SANITIZE
#define NX_LARGEST_POOLED 0 /* A sanitizer can only watch what malloc hands out. */
#else
#define NX_LARGEST_POOLED 512
#endif

/* A freed object may have had any type. */
typedef struct __attribute__((may_alias)) nx_free_cell {
  struct nx_free_cell *next;
} nx_free_cell;

extern nx_free_cell *nx_free_lists[];

void *nx_allocate_fresh(nx_size size);
void nx_free_large(void *memory);
void *nx_reallocate(void *memory, nx_size old_size, nx_size new_size);

static inline bool nx_is_pooled(nx_size size) { return size > 0 && size <= NX_LARGEST_POOLED; }

static inline nx_size nx_size_class(nx_size size) { return (size + NX_GRAIN - 1) / NX_GRAIN; }

static inline void *nx_allocate_uncounted(nx_size size) {
  nx_free_cell *cell = nx_is_pooled(size) ? nx_free_lists[nx_size_class(size)] : 0;
  if (NX_UNLIKELY(!cell)) return nx_allocate_fresh(size);
  nx_free_lists[nx_size_class(size)] = cell->next;
  return cell;
}

static inline void nx_free_uncounted(void *memory, nx_size size) {
  if (!nx_is_pooled(size)) {
    nx_free_large(memory);
    return;
  }
  nx_free_cell *cell = memory;
  cell->next = nx_free_lists[nx_size_class(size)];
  nx_free_lists[nx_size_class(size)] = cell;
}

#ifdef NX_DEBUG
/* These count live objects, for the leak check. */
void *nx_allocate(nx_size size);
void nx_free(void *memory, nx_size size);
#else
#define nx_allocate nx_allocate_uncounted
#define nx_free nx_free_uncounted
#endif

/* Every counted object starts with its count. Null stands for `none`, or for a moved value. */

typedef void (*nx_destructor)(void *object);

/* Runs `destructor`, now or, deep inside another, before the outermost one returns. */
void nx_destroy(void *object, nx_destructor destructor);

static inline void nx_retain(void *object) {
  if (object) ++*(nx_size *)object;
}

static inline void nx_release(void *object, nx_destructor destructor) {
  if (object && --*(nx_size *)object == 0) nx_destroy(object, destructor);
}

/* String and Bytes */

typedef struct nx_string {
  nx_size count;
  nx_size length;
  nx_size capacity; /* Not counting the NUL that always follows the last byte. */
  char bytes[];
} nx_string;

nx_string *nx_string_new(const char *bytes, nx_size length);
nx_string *nx_string_from_c(const char *text);
nx_string *nx_string_with_capacity(nx_size capacity);
void nx_string_free(nx_string *string);

/* Takes over a reference to `old`, and gives an unshared string with room for `additional` more. */
nx_string *nx_string_grow(nx_string *old, nx_size additional);

/* Makes `*string` unshared, with room for `additional` more bytes, and gives their address. */
static inline char *nx_string_reserve(nx_string **string, nx_size additional) {
  nx_string *self = *string;
  if (NX_UNLIKELY(self->count != 1 || self->capacity - self->length < additional)) {
    *string = self = nx_string_grow(self, additional);
  }
  return self->bytes + self->length;
}

/* `bytes` must not point into `*string`, unless the caller holds another reference to it. */
void nx_string_append_bytes(nx_string **string, const char *bytes, nx_size length);
void nx_string_append(nx_string **string, const nx_string *more);
void nx_string_append_byte(nx_string **string, int64_t byte);
void nx_string_append_int(nx_string **string, int64_t value);

static inline bool nx_string_equals(const nx_string *left, const nx_string *right) {
  return left->length == right->length &&
         (left == right || NX_COMPARE_BYTES(left->bytes, right->bytes, left->length) == 0);
}

/* By bytes: negative, zero or positive. */
static inline int nx_string_order(const nx_string *left, const nx_string *right) {
  nx_size common = left->length < right->length ? left->length : right->length;
  int order = NX_COMPARE_BYTES(left->bytes, right->bytes, common);
  return order != 0 ? order : (left->length > common) - (right->length > common);
}

/* For an unshared string whose bytes were written directly. */
static inline void nx_string_set_length(nx_string *string, nx_size length) {
  string->length = length;
  string->bytes[length] = 0;
}

static inline void nx_string_release(nx_string *string) {
  if (string && --string->count == 0) nx_string_free(string);
}

/* List. The items follow the header, laid out as a C array. */

typedef struct nx_list {
  nx_size count;
  nx_size length;
  nx_size capacity;
} nx_list;

#define NX_ITEMS(type, list) ((type *)((list) + 1))

/* Retains whatever the item at this address holds. Null for items that hold nothing. */
typedef void (*nx_item_retainer)(void *item);

nx_list *nx_list_with_capacity(nx_size capacity, nx_size item_size);
/* Frees the storage alone; the items have been released or moved. */
void nx_list_free(nx_list *list, nx_size item_size);
/* Takes over a reference to `list`, and gives an unshared list with room for `additional` more. */
nx_list *nx_list_grow(nx_list *list, nx_size additional, nx_size item_size,
                      nx_item_retainer retain);

/* For building results. Both take over what they are given. */
void nx_list_push_int(nx_list **list, int64_t item);
void nx_list_push_string(nx_list **list, nx_string *item);

/* Closures and `dyn` values. What they hold follows the header. */

typedef void (*nx_function)(void);

typedef struct nx_package {
  nx_size count;
  nx_destructor destroy;
  union {
    nx_function entry; /* Takes the closure itself before its arguments. */
    const nx_function *methods;
  } code;
} nx_package;

static inline void nx_package_release(nx_package *package) {
  if (package && --package->count == 0) nx_destroy(package, package->destroy);
}

#endif
