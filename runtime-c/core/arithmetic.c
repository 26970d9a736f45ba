/* The one copy of the arithmetic that has linkage, for units that tcc compiles. */
#define NX_EXPORT_ARITHMETIC
#include "nx_arithmetic.h"
