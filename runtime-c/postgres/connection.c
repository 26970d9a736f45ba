/* A connection's life: opened step by step, watched, closed. */
#include <pthread.h>
#include <stdlib.h>

#include "postgres.h"
#include "text/utf8.h"

nx_string *nx_pg_text(const char *text) {
  nx_string *bytes = nx_string_from_c(text ? text : "");
  nx_string *repaired = nx_utf8_repair(bytes);
  nx_string_release(bytes);
  return repaired;
}

void *nx_pg_allocate_handle(size_t size) {
  void *handle = malloc(size);
  if (!handle) nx_out_of_memory();
  return handle;
}

static void free_handle(uv_handle_t *handle) { free(handle); }

static void stop_watching(nx_pg_connection *connection) {
  if (connection->poll) uv_close((uv_handle_t *)connection->poll, free_handle);
  connection->poll = NULL;
  connection->polled_events = 0;
}

void nx_pg_watch(nx_pg_connection *connection, int events, uv_poll_cb on_event) {
  if (events == connection->polled_events) return;
  if (!connection->poll) {
    uv_poll_t *poll = nx_pg_allocate_handle(sizeof *poll);
    int status = uv_poll_init_socket(nx_loop(), poll, PQsocket(connection->libpq));
    if (status != 0) {
      free(poll);
      nx_pg_fail(connection, uv_strerror(status));
      return;
    }
    poll->data = connection;
    connection->poll = poll;
  }
  uv_poll_start(connection->poll, events, on_event);
  connection->polled_events = events;
}

void nx_pg_fail(nx_pg_connection *connection, const char *reason) {
  if (connection->failure) return;
  connection->failure = nx_pg_text(reason);
  connection->is_open = false;
  /* First, since libuv must let go of a socket before it is closed. */
  stop_watching(connection);
  if (connection->idle_timer) uv_close((uv_handle_t *)connection->idle_timer, free_handle);
  connection->idle_timer = NULL;
  if (connection->before_poll) uv_close((uv_handle_t *)connection->before_poll, free_handle);
  connection->before_poll = NULL;
  PQfinish(connection->libpq);
  connection->libpq = NULL;
  nx_pg_end_requests(connection);
  nx_task_wake(connection->connector);
}

/* libuv reports any socket error as UV_EBADF, so the status is ignored and libpq finds the cause. */
static void continue_connecting(uv_poll_t *poll, int status, int events) {
  (void)status, (void)events;
  nx_pg_connection *connection = poll->data;
  /* libpq may replace its socket in any step, even by one with the same number. */
  stop_watching(connection);
  switch (PQconnectPoll(connection->libpq)) {
    case PGRES_POLLING_READING:
      nx_pg_watch(connection, UV_READABLE, continue_connecting);
      return;
    case PGRES_POLLING_WRITING:
      nx_pg_watch(connection, UV_WRITABLE, continue_connecting);
      return;
    case PGRES_POLLING_OK:
      PQsetnonblocking(connection->libpq, 1);
      connection->is_open = true;
      nx_task_wake(connection->connector);
      connection->connector = NULL;
      nx_pg_exchange(connection);
      return;
    default:
      nx_pg_fail(connection, PQerrorMessage(connection->libpq));
  }
}

static void ignore_notice(void *argument, const char *message) { (void)argument, (void)message; }

void *nx_pg_connect(nx_list *keywords, nx_list *values) {
  const char *keyword_texts[keywords->length + 1], *value_texts[keywords->length + 1];
  for (nx_size index = 0; index < keywords->length; index++) {
    keyword_texts[index] = NX_ITEMS(nx_string *, keywords)[index]->bytes;
    value_texts[index] = NX_ITEMS(nx_string *, values)[index]->bytes;
  }
  keyword_texts[keywords->length] = value_texts[keywords->length] = NULL;

  nx_pg_connection *connection = nx_allocate(sizeof *connection);
  *connection = (nx_pg_connection){
      .libpq = PQconnectStartParams(keyword_texts, value_texts, false),
      .connector = nx_task_current(),
  };
  if (PQstatus(connection->libpq) == CONNECTION_BAD) {
    nx_pg_fail(connection, PQerrorMessage(connection->libpq));
  } else {
    PQsetNoticeProcessor(connection->libpq, ignore_notice, NULL);
    nx_pg_watch(connection, UV_WRITABLE, continue_connecting);
  }
  return connection;
}

bool nx_pg_is_open(nx_pg_connection *connection) { return connection->is_open; }

nx_string *nx_pg_failure(nx_pg_connection *connection) {
  nx_retain(connection->failure);
  return connection->failure;
}

bool nx_pg_is_at_rest(nx_pg_connection *connection) {
  return !connection->oldest && PQtransactionStatus(connection->libpq) == PQTRANS_IDLE;
}

bool nx_pg_has_requests(nx_pg_connection *connection) { return connection->oldest != NULL; }

int64_t nx_pg_backend_id(nx_pg_connection *connection) { return PQbackendPID(connection->libpq); }

static void close_idle(uv_timer_t *timer) { nx_pg_fail(timer->data, "it was idle for too long"); }

void nx_pg_close_after(nx_pg_connection *connection, int64_t milliseconds) {
  if (!connection->is_open) return;
  if (!connection->idle_timer) {
    connection->idle_timer = nx_pg_allocate_handle(sizeof(uv_timer_t));
    uv_timer_init(nx_loop(), connection->idle_timer);
    uv_unref((uv_handle_t *)connection->idle_timer);
    connection->idle_timer->data = connection;
  }
  uv_timer_start(connection->idle_timer, close_idle, (uint64_t)milliseconds, 0);
}

void nx_pg_keep_open(nx_pg_connection *connection) {
  if (connection->idle_timer) uv_timer_stop(connection->idle_timer);
}

static void *send_cancel(void *cancel) {
  char ignored[256];
  PQcancel(cancel, ignored, sizeof ignored);
  PQfreeCancel(cancel);
  return NULL;
}

/* PQcancel blocks. It gets a thread of its own, since libuv's are waited for at exit. */
static void cancel_running_query(PGconn *libpq) {
  PGcancel *cancel = PQgetCancel(libpq);
  if (!cancel) return;
  pthread_t thread;
  if (pthread_create(&thread, NULL, send_cancel, cancel) == 0) {
    pthread_detach(thread);
  } else {
    PQfreeCancel(cancel);
  }
}

void nx_pg_close(nx_pg_connection *connection) {
  /* A server that is busy with a query does not notice that its client has gone. */
  if (connection->oldest) cancel_running_query(connection->libpq);
  connection->connector = NULL;
  nx_pg_fail(connection, "it was closed");
}

void nx_pg_free(nx_pg_connection *connection) {
  nx_pg_close(connection);
  nx_string_release(connection->failure);
  nx_free(connection, sizeof *connection);
}
