#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "text-kit.h"

static void show_panic(void) {
  const char *panic = text_kit_last_panic();
  printf("%.*s\n", panic ? (int)strcspn(panic, "\n") : 8, panic ? panic : "no panic");
}

static void *greet_often(void *mistakes) {
  for (int round = 0; round < 5000; round++) {
    char *text = greet("Ada", NULL);
    *(int *)mistakes += strcmp(text, "hello, dear Ada 1") != 0;
    text_kit_free(text);
  }
  return NULL;
}

static void *overflow(void *unused) {
  descend(0);
  show_panic();
  return unused;
}

int main(void) {
  printf("%lld\n", (long long)add(40, 2));
  size_t length;
  uint8_t *both = doubled((const uint8_t *)"a\0", 2, &length);
  printf("%zu %d %d\n", length, memcmp(both, "a\0a\0", 4), same(&length) == &length && !same(NULL));
  text_kit_free(both);

  printf("%lld\n", (long long)item(7));
  show_panic();
  printf("%lld\n", (long long)item(1));
  show_panic();
  greet(NULL, NULL), show_panic();
  greet("\xff", NULL), show_panic();
  doubled(NULL, 1, NULL), show_panic();
  narrow(256), show_panic();
  with_nul(), show_panic();

  pthread_t threads[2];
  int mistakes[2] = {0, 0};
  for (int each = 0; each < 2; each++) pthread_create(&threads[each], NULL, greet_often, &mistakes[each]);
  for (int each = 0; each < 2; each++) pthread_join(threads[each], NULL);
  printf("%d mistakes\n", mistakes[0] + mistakes[1]);

  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, 128 * 1024);
  pthread_create(&threads[0], &small, overflow, NULL);
  return pthread_join(threads[0], NULL);
}
