/* Sends requests down a connection's pipeline, and matches the results to them in order. */
#include <openssl/ssl.h>

#include "postgres.h"

#define BINARY_FORMAT 1

static void free_request(nx_pg_request *request) {
  PQclear(request->result);
  nx_free(request, sizeof *request);
}

static void end_oldest(nx_pg_connection *connection) {
  nx_pg_request *request = connection->oldest;
  connection->oldest = request->next;
  if (!connection->oldest) connection->newest = NULL;
  int64_t now = nx_loop_now(), previous = connection->last_reply_at;
  request->service_time = now - (previous > request->sent_at ? previous : request->sent_at);
  connection->last_reply_at = now;
  request->is_done = true;
  if (request->waiter) {
    nx_task_wake(request->waiter);
  } else {
    free_request(request);
  }
}

static bool is_server_error(const PGresult *result) {
  return PQresultErrorField(result, PG_DIAG_SQLSTATE) != NULL;
}

void nx_pg_end_requests(nx_pg_connection *connection) {
  while (connection->oldest) {
    /* A success that no sync has confirmed may never have been committed. */
    if (!is_server_error(connection->oldest->result)) {
      PQclear(connection->oldest->result);
      connection->oldest->result = NULL;
    }
    end_oldest(connection);
  }
}

static void keep_result(nx_pg_request *request, PGresult *result) {
  if (request->awaits_parse) request->has_parsed = PQresultStatus(result) == PGRES_COMMAND_OK;
  request->awaits_parse = false;
  if (is_server_error(request->result)) {
    PQclear(result);
  } else {
    PQclear(request->result);
    request->result = result;
  }
}

static void accept_result(nx_pg_connection *connection, PGresult *result) {
  switch (PQresultStatus(result)) {
    case PGRES_PIPELINE_SYNC:
      end_oldest(connection);
      break;
    case PGRES_COPY_IN:
    case PGRES_COPY_OUT:
    case PGRES_COPY_BOTH:
      nx_pg_fail(connection, "COPY from stdin or to stdout is not supported");
      break;
    case PGRES_FATAL_ERROR:
      if (!is_server_error(result)) {
        /* libpq's own error: it no longer knows where it stands in the conversation. */
        nx_pg_fail(connection, PQresultErrorMessage(result));
        break;
      }
      /* fall through */
    default:
      keep_result(connection->oldest, result);
      return;
  }
  PQclear(result);
}

static void collect_results(nx_pg_connection *connection) {
  while (connection->oldest && !PQisBusy(connection->libpq)) {
    PGresult *result = PQgetResult(connection->libpq);
    if (result) {
      accept_result(connection, result);
    } else if (PQstatus(connection->libpq) == CONNECTION_BAD) {
      return;
    } else if (connection->oldest->is_script) {
      end_oldest(connection);
    }
  }
  /* libpq queues these without limit, should the program have said LISTEN. */
  for (PGnotify *unread; (unread = PQnotifies(connection->libpq));) PQfreemem(unread);
}

/* Bytes that OpenSSL has decrypted and libpq has not taken would never make the socket readable. */
static bool has_decrypted_input(PGconn *libpq) {
  SSL *tls = PQsslStruct(libpq, "OpenSSL");
  return tls && SSL_pending(tls) > 0;
}

static bool read_input(nx_pg_connection *connection) {
  if (PQconsumeInput(connection->libpq)) return true;
  nx_string *reason = nx_pg_text(PQerrorMessage(connection->libpq));
  /* Whatever arrived before the end still counts: a commit, or the server's own reason. */
  collect_results(connection);
  nx_pg_fail(connection, reason->bytes);
  nx_string_release(reason);
  return false;
}

static void on_socket_event(uv_poll_t *poll, int status, int events) {
  nx_pg_connection *connection = poll->data;
  /* libuv stops a handle whose socket has an error. */
  if (status < 0) connection->polled_events = 0;
  if ((status < 0 || events & UV_READABLE) && !read_input(connection)) return;
  nx_pg_exchange(connection);
}

/* A flush that cannot finish reads instead, so results are collected after every one. */
void nx_pg_exchange(nx_pg_connection *connection) {
  int unsent = PQflush(connection->libpq);
  while (has_decrypted_input(connection->libpq)) {
    if (!read_input(connection)) return;
  }
  collect_results(connection);
  if (!connection->is_open) return;
  if (unsent < 0 || PQstatus(connection->libpq) == CONNECTION_BAD) {
    nx_pg_fail(connection, PQerrorMessage(connection->libpq));
    return;
  }
  /* An idle connection is watched too, to see the server go, but it can wake no task. */
  nx_pg_watch(connection, unsent ? UV_READABLE | UV_WRITABLE : UV_READABLE, on_socket_event);
  if (connection->poll) (connection->oldest ? uv_ref : uv_unref)((uv_handle_t *)connection->poll);
}

static nx_pg_request *new_request(nx_pg_connection *connection) {
  nx_pg_request *request = nx_allocate(sizeof *request);
  *request = (nx_pg_request){.waiter = nx_task_current(), .sent_at = nx_loop_now()};
  if (!connection->is_open) {
    request->is_done = true;
  } else if (connection->newest) {
    connection->newest = connection->newest->next = request;
  } else {
    connection->newest = connection->oldest = request;
  }
  return request;
}

static void finish_sending(nx_pg_connection *connection, bool was_accepted) {
  if (was_accepted) {
    nx_pg_exchange(connection);
  } else {
    nx_pg_fail(connection, PQerrorMessage(connection->libpq));
  }
}

void *nx_pg_send_describe(nx_pg_connection *connection, nx_string *sql) {
  nx_pg_request *request = new_request(connection);
  PGconn *libpq = connection->libpq;
  if (request->is_done) return request;
  finish_sending(connection, PQenterPipelineMode(libpq) &&
                                 PQsendPrepare(libpq, "", sql->bytes, 0, NULL) &&
                                 PQsendDescribePrepared(libpq, "") && PQpipelineSync(libpq));
  return request;
}

static bool send_bound(PGconn *libpq, const char *name, nx_list *values, nx_string *formats) {
  int count = (int)values->length;
  nx_size size = (count + 1) * (nx_size)(sizeof(char *) + 2 * sizeof(int));
  const char **starts = nx_allocate(size);
  int *lengths = (int *)(starts + count), *format_codes = lengths + count;
  for (int index = 0; index < count; index++) {
    nx_string *value = NX_ITEMS(nx_string *, values)[index];
    starts[index] = value ? value->bytes : NULL;
    lengths[index] = value ? (int)value->length : 0;
    format_codes[index] = formats->bytes[index];
  }
  bool was_accepted =
      PQsendQueryPrepared(libpq, name, count, starts, lengths, format_codes, BINARY_FORMAT);
  nx_free(starts, size);
  return was_accepted;
}

void *nx_pg_send_query(nx_pg_connection *connection, nx_string *name, nx_string *sql_to_parse,
                       nx_list *values, nx_string *formats) {
  nx_pg_request *request = new_request(connection);
  PGconn *libpq = connection->libpq;
  if (request->is_done) return request;
  request->awaits_parse = sql_to_parse != NULL;
  if (request != connection->oldest) nx_pg_cork(connection);
  bool is_parsed =
      PQenterPipelineMode(libpq) &&
      (!sql_to_parse || PQsendPrepare(libpq, name->bytes, sql_to_parse->bytes, 0, NULL));
  finish_sending(connection, is_parsed && send_bound(libpq, name->bytes, values, formats) &&
                                 PQpipelineSync(libpq));
  return request;
}

void *nx_pg_send_sync(nx_pg_connection *connection) {
  nx_pg_request *request = new_request(connection);
  PGconn *libpq = connection->libpq;
  if (request->is_done) return request;
  finish_sending(connection, PQenterPipelineMode(libpq) && PQpipelineSync(libpq));
  return request;
}

void *nx_pg_send_script(nx_pg_connection *connection, nx_string *sql) {
  nx_pg_request *request = new_request(connection);
  PGconn *libpq = connection->libpq;
  if (request->is_done) return request;
  request->is_script = true;
  finish_sending(connection, PQexitPipelineMode(libpq) && PQsendQuery(libpq, sql->bytes));
  return request;
}

bool nx_pg_is_running_script(nx_pg_connection *connection) {
  return connection->oldest && connection->oldest->is_script;
}

bool nx_pg_request_is_done(nx_pg_request *request) { return request->is_done; }

bool nx_pg_request_is_queued(nx_pg_connection *connection, nx_pg_request *request) {
  return !request->is_done && request != connection->oldest;
}

bool nx_pg_request_has_parsed(nx_pg_request *request) { return request->has_parsed; }

int64_t nx_pg_request_service_time(nx_pg_request *request) { return request->service_time; }

void *nx_pg_request_take_result(nx_pg_request *request) {
  PGresult *result = request->result;
  request->result = NULL;
  return result;
}

void nx_pg_request_release(nx_pg_request *request) {
  request->waiter = NULL;
  if (request->is_done) free_request(request);
}
