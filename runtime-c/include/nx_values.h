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
#else
#include <stdbool.h>
#include <stdint.h>
#define NX_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NX_COLD __attribute__((cold, noinline))
#endif

/* As wide as an Int but another type, so the optimiser knows that storing an Int leaves every
 * count and length alone. */
typedef long long nx_size;

/* The count of a literal. No program can release one often enough to free it, or to own it. */
#define NX_STATIC 0x4000000000000000LL

/* Memory. Running out of it ends the program with a message, so nothing here returns null. */

void *nx_allocate(nx_size size);
/* `size` is the one that the memory was allocated with. */
void nx_free(void *memory, nx_size size);
void *nx_reallocate(void *memory, nx_size old_size, nx_size new_size);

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

/* Makes `*string` unshared, with room for `additional` more bytes, and gives their address. */
char *nx_string_reserve(nx_string **string, nx_size additional);
/* `bytes` must not point into `*string`, unless the caller holds another reference to it. */
void nx_string_append_bytes(nx_string **string, const char *bytes, nx_size length);
void nx_string_append(nx_string **string, const nx_string *more);
void nx_string_append_byte(nx_string **string, int64_t byte);
void nx_string_append_int(nx_string **string, int64_t value);

bool nx_string_equals(const nx_string *left, const nx_string *right);
/* By bytes: negative, zero or positive. */
int nx_string_order(const nx_string *left, const nx_string *right);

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
