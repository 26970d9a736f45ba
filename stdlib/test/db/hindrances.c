/* Preloaded into a program, this makes two things happen that loopback alone never does. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

/* The name `slow.test` is loopback, but only once standard input has ended, and only once. */
int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **found) {
  static int lookups;
  __typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");
  if (!name || strcmp(name, "slow.test") != 0) return real(name, service, hints, found);
  if (lookups++ > 0 || read(STDIN_FILENO, &(char){0}, 1) != 0) return EAI_FAIL;
  return real("127.0.0.1", service, hints, found);
}

/* libpq overlooks the bytes that OpenSSL has already decrypted, as it does before 15.19. */
int SSL_pending(const void *tls) {
  __typeof__(SSL_pending) *real = dlsym(RTLD_NEXT, "SSL_pending");
  Dl_info caller;
  dladdr(__builtin_return_address(0), &caller);
  return strstr(caller.dli_fname, "libpq") ? 0 : real(tls);
}
