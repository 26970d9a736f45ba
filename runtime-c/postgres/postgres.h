/* libpq on the event loop. This layer moves bytes and wakes tasks; every decision is made in
 * stdlib/db, whose internal/libpq.nx describes each function that it calls. */
#ifndef NX_POSTGRES_H
#define NX_POSTGRES_H

#include <libpq-fe.h>

#include "loop/loop.h"

#ifndef LIBPQ_HAS_PIPELINING
#error "db.postgres needs libpq 14 or later"
#endif

/* All that was sent up to one sync, and so one implicit transaction. */
typedef struct nx_pg_request {
  struct nx_pg_request *next;
  nx_task *waiter;  /* Null once the request is abandoned. */
  PGresult *result; /* The first error, or else the last result. */
  int64_t sent_at, service_time;
  bool is_done;
  bool is_script; /* Sent outside pipeline mode, so no sync marks its end. */
  bool awaits_parse, has_parsed;
} nx_pg_request;

typedef struct {
  PGconn *libpq; /* Null once closed. */
  nx_string *failure;
  uv_poll_t *poll;
  int polled_events;
  uv_timer_t *idle_timer;
  uv_prepare_t *before_poll;
  nx_task *connector;
  bool is_open;
  nx_pg_request *oldest, *newest;
  int64_t last_reply_at;
} nx_pg_connection;

/* connection.c */
/* From malloc, since a handle outlives its connection until libuv has closed it. */
void *nx_pg_allocate_handle(size_t size);
void nx_pg_watch(nx_pg_connection *connection, int events, uv_poll_cb on_event);
/* Closes the connection, and ends its requests. Only the first reason is kept. */
void nx_pg_fail(nx_pg_connection *connection, const char *reason);
/* libpq's text follows the server's encoding or the locale, so it may not be UTF-8. */
nx_string *nx_pg_text(const char *text);

/* cork.c */
/* Holds back what is written until the loop next polls. */
void nx_pg_cork(nx_pg_connection *connection);

/* requests.c */
void nx_pg_exchange(nx_pg_connection *connection);
void nx_pg_end_requests(nx_pg_connection *connection);

#endif
