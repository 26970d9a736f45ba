#include <math.h>
#include <scale.h>
#include <utf8proc.h>

double scaled_root(double value) {
  return FACTOR * cbrt(value) * utf8proc_charwidth('x');
}
