/* Listening for TCP connections. See web/internal/listener.nx. */
#define _GNU_SOURCE
#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "socket.h"

/* The kernel cuts this down to its own limit. */
#define BACKLOG 65535
#define UNKNOWN_HOST (-1)

/* The usual soft limit of 1024 exists for `select`, which nothing here calls. */
static void allow_many_descriptors(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

/* Gives a descriptor, or -1 with `errno` set. Without SO_REUSEPORT, a second copy of a service is
 * refused instead of silently getting half of the requests. */
static int listen_at(const struct addrinfo *address) {
  int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (descriptor < 0) return -1;
  int on = 1;
  setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  /* Accepted connections inherit it. */
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  bool is_bound = bind(descriptor, address->ai_addr, address->ai_addrlen) == 0;
  if (is_bound && listen(descriptor, BACKLOG) == 0) return descriptor;
  int cause = errno;
  close(descriptor);
  errno = cause;
  return -1;
}

/* `localhost` has an address of each kind, and more clients try the IPv4 one. */
static const struct addrinfo *preferred(const struct addrinfo *addresses) {
  for (const struct addrinfo *each = addresses; each; each = each->ai_next) {
    if (each->ai_family == AF_INET) return each;
  }
  return addresses;
}

int64_t nx_listener_open(nx_string *host, int64_t port, nx_socket **listener) {
  allow_many_descriptors();
  char service[24];
  snprintf(service, sizeof service, "%d", (int)port);
  struct addrinfo *addresses, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  if (getaddrinfo(host->bytes, service, &hints, &addresses) != 0) return UNKNOWN_HOST;
  int descriptor = listen_at(preferred(addresses));
  int code = descriptor < 0 ? errno : 0;
  freeaddrinfo(addresses);
  if (code != 0) return code;
  *listener = nx_socket_adopt(descriptor, true);
  return *listener ? 0 : ENOMEM;
}

typedef union {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
} ip_address;

int64_t nx_listener_port(nx_socket *listener) {
  ip_address address = {0};
  socklen_t size = sizeof address;
  getsockname(listener->descriptor, &address.any, &size);
  return ntohs(address.any.sa_family == AF_INET6 ? address.v6.sin6_port : address.v4.sin_port);
}

static void append_address(nx_string **text, const ip_address *address) {
  char spelled[INET6_ADDRSTRLEN] = "";
  const struct in6_addr *v6 = &address->v6.sin6_addr;
  if (address->any.sa_family == AF_INET) {
    uv_inet_ntop(AF_INET, &address->v4.sin_addr, spelled, sizeof spelled);
  } else if (IN6_IS_ADDR_V4MAPPED(v6)) {
    uv_inet_ntop(AF_INET, v6->s6_addr + 12, spelled, sizeof spelled);
  } else {
    uv_inet_ntop(AF_INET6, v6, spelled, sizeof spelled);
  }
  nx_string_append_bytes(text, spelled, (nx_size)strlen(spelled));
}

int64_t nx_listener_accept(nx_socket *listener, nx_socket **accepted, nx_string **peer) {
  ip_address address = {0};
  socklen_t size = sizeof address;
  int descriptor = accept4(listener->descriptor, &address.any, &size, SOCK_CLOEXEC);
  if (descriptor < 0) {
    bool is_shortage = errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM;
    /* Any other error belongs to a connection that has already gone. */
    return is_shortage ? errno : EAGAIN;
  }
  append_address(peer, &address);
  *accepted = nx_socket_adopt(descriptor, false);
  return *accepted ? 0 : ENOMEM;
}
