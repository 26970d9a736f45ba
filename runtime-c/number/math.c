/* The C library's mathematics, under the names that the standard library calls. */
#include <math.h>

double nx_math_floor(double value) { return floor(value); }
double nx_math_ceil(double value) { return ceil(value); }
double nx_math_round(double value) { return round(value); }
double nx_math_exp(double value) { return exp(value); }
double nx_math_ln(double value) { return log(value); }
double nx_math_log2(double value) { return log2(value); }
double nx_math_log10(double value) { return log10(value); }
double nx_math_sin(double value) { return sin(value); }
double nx_math_cos(double value) { return cos(value); }
double nx_math_tan(double value) { return tan(value); }
double nx_math_pow(double base, double exponent) { return pow(base, exponent); }
double nx_math_atan2(double y, double x) { return atan2(y, x); }
