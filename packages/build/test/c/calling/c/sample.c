#include "sample.h"

int counter_open(int **counter) {
  *counter = malloc(sizeof **counter);
  **counter = START;
  return -1;
}

int counter_next(int *counter) { return *counter += STEP; }

double mix(signed char a, unsigned short b, float c, bool d, int64_t e, unsigned f) {
  return (double)a + b + c + d + (double)e + f;
}

signed char low_byte(int value) { return (signed char)value; }

bool is_absent(const void *pointer) { return pointer == NULL; }

void fill(unsigned char *buffer, size_t *length) {
  memcpy(buffer, "a\0b", 3);
  *length = 3;
}

const char *latin1(void) { return "caf\xe9"; }

const char *nothing(void) { return NULL; }

size_t largest(void) { return SIZE_MAX; }
