/* libpq writes to its socket at every sync, and each write would be a packet that wakes the server.
 * While tasks are adding to a pipeline, the kernel is told to keep the bytes until they are done. */
#include <netinet/tcp.h>

#include "postgres.h"

static void set_cork(nx_pg_connection *connection, int is_corked) {
  /* This fails on a Unix socket, which has no packets to save. */
  setsockopt(PQsocket(connection->libpq), IPPROTO_TCP, TCP_CORK, &is_corked, sizeof is_corked);
}

static void uncork(uv_prepare_t *before_poll) {
  set_cork(before_poll->data, false);
  uv_prepare_stop(before_poll);
}

void nx_pg_cork(nx_pg_connection *connection) {
  if (!connection->before_poll) {
    connection->before_poll = nx_pg_allocate_handle(sizeof(uv_prepare_t));
    uv_prepare_init(nx_loop(), connection->before_poll);
    connection->before_poll->data = connection;
  }
  if (uv_is_active((uv_handle_t *)connection->before_poll)) return;
  set_cork(connection, true);
  uv_prepare_start(connection->before_poll, uncork);
}
