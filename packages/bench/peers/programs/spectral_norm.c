/* The peer of examples/benchmarks/spectral_norm.nx. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define ROUNDS 10

static double element(long row, long column) {
  long diagonal = row + column;
  return 1.0 / (diagonal * (diagonal + 1) / 2 + row + 1);
}

static void multiply(long size, const double *vector, double *product, bool is_transposed) {
  for (long i = 0; i < size; i++) {
    double total = 0;
    for (long j = 0; j < size; j++) {
      total += vector[j] * (is_transposed ? element(j, i) : element(i, j));
    }
    product[i] = total;
  }
}

static void multiply_both_ways(long size, const double *vector, double *product) {
  double halfway[size];
  multiply(size, vector, halfway, false);
  multiply(size, halfway, product, true);
}

static double dot(long size, const double *left, const double *right) {
  double total = 0;
  for (long i = 0; i < size; i++) total += left[i] * right[i];
  return total;
}

int main(int argc, char **argv) {
  long size = atol(argv[1]);
  double u[size], v[size];
  for (long i = 0; i < size; i++) u[i] = 1;
  for (int round = 0; round < ROUNDS; round++) {
    multiply_both_ways(size, u, v);
    multiply_both_ways(size, v, u);
  }
  printf("%.9f\n", sqrt(dot(size, u, v) / dot(size, v, v)));
}
