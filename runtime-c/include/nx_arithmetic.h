/* Arithmetic without C's undefined behaviour. A function that takes `result` is true if it
 * panicked, and then leaves `result` alone. */
#ifndef NX_ARITHMETIC_H
#define NX_ARITHMETIC_H

#include "nx_unwind.h"

#if defined(__TINYC__)
/* tcc has no overflow builtins, so it calls the runtime's optimised copies. */
#define NX_ARITHMETIC(prototype, ...) prototype;
#elif defined(NX_EXPORT_ARITHMETIC)
#define NX_ARITHMETIC(prototype, ...) prototype __VA_ARGS__
#else
#define NX_ARITHMETIC(prototype, ...) static inline prototype __VA_ARGS__
#endif

#define NX_OVERFLOWING(name, builtin)                                                  \
  NX_ARITHMETIC(bool nx_##name##_overflows(int64_t left, int64_t right), {             \
    int64_t value;                                                                     \
    return builtin(left, right, &value);                                               \
  })                                                                                   \
  NX_ARITHMETIC(bool nx_##name(int64_t *result, int64_t left, int64_t right, NX_AT), { \
    int64_t value;                                                                     \
    if (NX_UNLIKELY(builtin(left, right, &value))) {                                   \
      nx_raise_overflow(line, column);                                                 \
      return true;                                                                     \
    }                                                                                  \
    *result = value;                                                                   \
    return false;                                                                      \
  })

NX_OVERFLOWING(add, __builtin_add_overflow)
NX_OVERFLOWING(subtract, __builtin_sub_overflow)
NX_OVERFLOWING(multiply, __builtin_mul_overflow)

NX_ARITHMETIC(bool nx_negate(int64_t *result, int64_t value, NX_AT), {
  return nx_subtract(result, 0, value, line, column);
})

NX_ARITHMETIC(bool nx_divide(int64_t *result, int64_t left, int64_t right, NX_AT), {
  if (NX_UNLIKELY(right == 0)) {
    nx_raise_division_by_zero(line, column);
    return true;
  }
  if (NX_UNLIKELY(right == -1)) return nx_negate(result, left, line, column);
  *result = left / right;
  return false;
})

NX_ARITHMETIC(bool nx_remainder(int64_t *result, int64_t left, int64_t right, NX_AT), {
  if (NX_UNLIKELY(right == 0)) {
    nx_raise_division_by_zero(line, column);
    return true;
  }
  *result = NX_UNLIKELY(right == -1) ? 0 : left % right;
  return false;
})

NX_ARITHMETIC(bool nx_shift_left(int64_t *result, int64_t value, int64_t count, NX_AT), {
  if (NX_UNLIKELY((uint64_t)count >= 64)) {
    nx_raise_bad_shift(count, line, column);
    return true;
  }
  *result = (int64_t)((uint64_t)value << count);
  return false;
})

NX_ARITHMETIC(bool nx_shift_right(int64_t *result, int64_t value, int64_t count, NX_AT), {
  if (NX_UNLIKELY((uint64_t)count >= 64)) {
    nx_raise_bad_shift(count, line, column);
    return true;
  }
  *result = value >> count;
  return false;
})

#ifdef __x86_64__
/* The builtin would test the sign and call the C library to set `errno`, which nothing reads. */
NX_ARITHMETIC(double nx_square_root(double value), {
  __asm__("sqrtsd %0, %0" : "+x"(value));
  return value;
})
#else
NX_ARITHMETIC(double nx_square_root(double value), { return __builtin_sqrt(value); })
#endif

NX_ARITHMETIC(double nx_float_remainder(double left, double right), {
  return __builtin_fmod(left, right);
})

NX_ARITHMETIC(int64_t nx_bits_of_float(double value), {
  int64_t bits;
  __builtin_memcpy(&bits, &value, sizeof bits);
  return bits;
})

NX_ARITHMETIC(double nx_float_of_bits(int64_t bits), {
  double value;
  __builtin_memcpy(&value, &bits, sizeof value);
  return value;
})

#endif
