/* All that an emitted unit includes. It is plain C99, for tcc as well as gcc and clang. */
#ifndef NEXACORE_H
#define NEXACORE_H

/* Such a unit gains nothing from -O2, and compiles in two thirds of the time without it. Before
 * version 12, this would also discard gcc's other options. */
#if defined(NX_ONLY_WAITS) && defined(__OPTIMIZE__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("O1")
#endif

#include "nx_arithmetic.h"
#include "nx_foreign.h"
#include "nx_unwind.h"
#include "nx_values.h"

#ifndef __TINYC__
/* These find mistakes in C that people write. In emitted code they only describe the program that
 * was compiled, or paths that its types and reference counts rule out. */
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Waddress"
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wbool-compare"
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wmisleading-indentation"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"
#endif

/* Defined by the entry unit. Gives the exit status. */
int64_t nx_main(void);
/* The index in NEXACORE_TEST, which is below `count`. */
int64_t nx_chosen_test(int64_t count);
void nx_on_exit(void (*release)(void));

#define NX_NULL ((void *)0)

/* Coverage */

typedef struct nx_place {
  const char *name;
  int64_t count;
  struct nx_place *next;
} nx_place;

void nx_count_place(nx_place *place);

#define NX_COUNT_PLACE(name)         \
  {                                  \
    static nx_place _place = {name}; \
    nx_count_place(&_place);         \
  }

/* Literals */

#define NX_DEFINE_TEXT(name, size, literal) \
  static struct {                           \
    nx_size count, length, capacity;        \
    char bytes[size + 1];                   \
  } name = {NX_STATIC, size, size, literal}
#define NX_TEXT(name) ((nx_string *)(void *)&name)
#define NX_LIST(name) ((nx_list *)(void *)&name)

extern nx_list nx_empty_list;

/* Boxes, closures and `dyn` values */

#define NX_NEW(box) (box = nx_allocate(sizeof *box), box->_count = 1)
#define NX_PAYLOAD(type, package) (*(type *)((nx_package *)(package) + 1))

nx_package *nx_package_new(nx_size payload_size, nx_destructor destroy);

/* Destructors nest this deep at most, so a chain of any length is freed in a bounded stack. */
#define NX_DEEPEST_DESTRUCTION 128
extern int nx_destruction_depth;

/* `nx_release` inside a destructor. The call of the next one is direct, as a tree's should be. */
static inline void nx_release_nested(void *object, nx_destructor destructor) {
  if (!object || --*(nx_size *)object != 0) return;
  if (NX_UNLIKELY(nx_destruction_depth == NX_DEEPEST_DESTRUCTION)) {
    nx_destroy(object, destructor);
    return;
  }
  nx_destruction_depth++;
  destructor(object);
  nx_destruction_depth--;
}

/* The releases as calls, which are quicker to compile, for code that is in no hurry */

void nx_unref(void *object, nx_destructor destructor);
void nx_string_unref(nx_string *string);
void nx_package_unref(nx_package *package);

/* Changing a value in place */

/* Trades a reference to `object` for a copy, and calls `retain` on what is `offset` into it. */
void *nx_copy_object(void *object, nx_size size, nx_size offset, nx_item_retainer retain);
/* The `nx_item_retainer` of every type that is one counted pointer. */
void nx_retain_pointer(void *item);
/* Both need an unshared list, and the first needs room for one more. */
void nx_list_open_gap(nx_list *list, int64_t index, nx_size item_size);
void nx_list_close_gap(nx_list *list, int64_t index, nx_size item_size);
nx_list *nx_list_filled(nx_size count, void *item, nx_size item_size, nx_item_retainer retain);
void nx_clear(void *memory, nx_size size);

#define NX_UNSHARE(object, size, offset, retain) \
  if (NX_UNLIKELY(*(nx_size *)object != 1)) object = nx_copy_object(object, size, offset, retain)

#define NX_UNSHARE_LIST(list, type, retain) \
  if (NX_UNLIKELY(list->count != 1)) list = nx_list_grow(list, 0, sizeof(type), retain)

#define NX_RESERVE(list, additional, type, retain)                                  \
  if (NX_UNLIKELY(list->count != 1 || list->capacity - list->length < additional)) \
  list = nx_list_grow(list, additional, sizeof(type), retain)

/* Takes over a reference to `list`, and gives an unshared list with one more item, not yet set. */
nx_list *nx_list_lengthen(nx_list *list, nx_size item_size, nx_item_retainer retain);

#define NX_PUSH(list, type, retain, item)              \
  list = nx_list_lengthen(list, sizeof(type), retain); \
  NX_ITEMS(type, list)[list->length - 1] = item

#ifdef __TINYC__
#define NX_CLEAR(place) nx_clear(&place, sizeof place)
#else
#define NX_CLEAR(place) __builtin_memset(&place, 0, sizeof place)
#endif

static inline void nx_string_push(nx_string **string, int64_t byte) {
  if (NX_UNLIKELY((*string)->count != 1 || (*string)->length == (*string)->capacity)) {
    nx_string_reserve(string, 1);
  }
  nx_string *self = *string;
  nx_size length = self->length;
  self->bytes[length] = (char)byte;
  nx_string_set_length(self, length + 1);
}

static inline void nx_string_set(nx_string **string, int64_t index, int64_t byte) {
  if (NX_UNLIKELY((*string)->count != 1)) nx_string_reserve(string, 0);
  (*string)->bytes[index] = (char)byte;
}

static inline bool nx_check_index(const nx_list *list, int64_t index, NX_AT) {
  if (!NX_UNLIKELY((uint64_t)index >= (uint64_t)list->length)) return false;
  nx_raise_bad_index(index, list->length, line, column);
  return true;
}

#endif
