/* Redirects and time limits are NexaCore's business: a transfer is a single exchange. */
#include "transfer.h"

#include <string.h>

#define MAX_HEAD_SIZE (256 * 1024)

/* As numbered in stdlib/web/internal/transfer.nx. */
enum { NO_FAILURE, CANNOT_CONNECT, UNTRUSTED, TIMED_OUT, TOO_LARGE, BROKEN };

static size_t on_header(char *line, size_t size, size_t length, void *context) {
  (void)size;
  nx_transfer *self = context;
  if (self->has_head) return length; /* A trailer. */
  if (self->head->length + (nx_size)length > MAX_HEAD_SIZE) {
    self->has_oversized_head = true;
    return 0;
  }
  nx_string_append_bytes(&self->head, line, (nx_size)length);
  if (line[0] != '\r' && line[0] != '\n') return length;
  long status = 0;
  curl_easy_getinfo(self->easy, CURLINFO_RESPONSE_CODE, &status);
  if (status < 200) {
    nx_string_set_length(self->head, 0);
  } else {
    self->has_head = true;
    nx_wait_queue_wake_all(self->waiters);
  }
  return length;
}

/* libcurl has already decompressed `data`, so the size limit also stops a decompression bomb. */
static size_t on_body(char *data, size_t size, size_t length, void *context) {
  (void)size;
  nx_transfer *self = context;
  if (self->is_stream && self->body->length >= self->max_buffered) {
    self->is_paused = true;
    return CURL_WRITEFUNC_PAUSE;
  }
  if (!self->is_stream && (nx_size)length > self->max_buffered - self->body->length) {
    self->has_overflowed = true;
    return 0;
  }
  nx_string_append_bytes(&self->body, data, (nx_size)length);
  if (self->is_stream) nx_wait_queue_wake_all(self->waiters);
  return length;
}

/* When a reused connection dies without a word, libcurl sends the request again. The server may
 * have acted on the first, and a payment must not be made twice. */
static int before_sending(void *context, char *peer, char *local, int peer_port, int local_port) {
  (void)peer, (void)local, (void)peer_port, (void)local_port;
  nx_transfer *self = context;
  self->was_cut_off = self->was_sent && !self->is_idempotent;
  self->was_sent = true;
  return self->was_cut_off ? CURL_PREREQFUNC_ABORT : CURL_PREREQFUNC_OK;
}

void *nx_transfer_new(nx_string *method, nx_string *url, bool is_idempotent, void *waiters) {
  nx_curl_multi();
  CURL *easy = curl_easy_init();
  if (!easy) nx_out_of_memory();
  nx_transfer *self = nx_allocate(sizeof *self);
  *self = (nx_transfer){.easy = easy, .waiters = waiters, .is_idempotent = is_idempotent};
  self->head = nx_string_with_capacity(0);
  self->body = nx_string_with_capacity(0);
  curl_easy_setopt(easy, CURLOPT_PRIVATE, self);
  curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, self->reason);
  curl_easy_setopt(easy, CURLOPT_URL, (char *)url->bytes);
  curl_easy_setopt(easy, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(easy, CURLOPT_CUSTOMREQUEST, (char *)method->bytes);
  curl_easy_setopt(easy, CURLOPT_NOBODY, (long)(strcmp(method->bytes, "HEAD") == 0));
  curl_easy_setopt(easy, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
  /* libcurl caches the parsed CA file between connections only when no CA folder is set. */
  curl_easy_setopt(easy, CURLOPT_CAPATH, NULL);
  curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(easy, CURLOPT_TCP_KEEPALIVE, 1L);
  /* Otherwise a cancellation would block until the name of the host has been looked up. */
  curl_easy_setopt(easy, CURLOPT_QUICK_EXIT, 1L);
  curl_easy_setopt(easy, CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  curl_easy_setopt(easy, CURLOPT_HEADERFUNCTION, on_header);
  curl_easy_setopt(easy, CURLOPT_HEADERDATA, self);
  curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_body);
  curl_easy_setopt(easy, CURLOPT_WRITEDATA, self);
  curl_easy_setopt(easy, CURLOPT_PREREQFUNCTION, before_sending);
  curl_easy_setopt(easy, CURLOPT_PREREQDATA, self);
  return self;
}

void nx_transfer_add_header(nx_transfer *self, nx_string *line) {
  self->request_headers = curl_slist_append(self->request_headers, line->bytes);
  if (!self->request_headers) nx_out_of_memory();
}

void nx_transfer_set_body(nx_transfer *self, nx_string *body) {
  nx_retain(self->request_body = body);
  curl_easy_setopt(self->easy, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)body->length);
  curl_easy_setopt(self->easy, CURLOPT_POSTFIELDS, (char *)body->bytes);
}

void nx_transfer_set_ca_file(nx_transfer *self, nx_string *file) {
  curl_easy_setopt(self->easy, CURLOPT_CAINFO, (char *)file->bytes);
}

void nx_transfer_set_client_certificate(nx_transfer *self, nx_string *file) {
  curl_easy_setopt(self->easy, CURLOPT_SSLCERT, (char *)file->bytes);
  /* With no password set, OpenSSL would prompt at the terminal when the key is encrypted. */
  curl_easy_setopt(self->easy, CURLOPT_KEYPASSWD, "");
}

void nx_transfer_start(nx_transfer *self, int64_t connect_millis, int64_t max_buffered,
                       bool is_stream) {
  self->max_buffered = max_buffered;
  self->is_stream = is_stream;
  curl_easy_setopt(self->easy, CURLOPT_HTTPHEADER, self->request_headers);
  curl_easy_setopt(self->easy, CURLOPT_CONNECTTIMEOUT_MS, (long)connect_millis);
  /* A paused transfer would still unpack all that it has received, with no limit of ours. */
  if (!is_stream) curl_easy_setopt(self->easy, CURLOPT_ACCEPT_ENCODING, "gzip, deflate");
  if (curl_multi_add_handle(nx_curl_multi(), self->easy) != CURLM_OK) {
    nx_transfer_finish(self, CURLE_FAILED_INIT);
  }
}

void nx_transfer_finish(nx_transfer *self, CURLcode outcome) {
  self->is_done = true;
  self->outcome = outcome;
  nx_wait_queue_wake_all(self->waiters);
}

bool nx_transfer_has_head(nx_transfer *self) { return self->has_head; }

bool nx_transfer_has_body(nx_transfer *self) { return self->body->length > 0; }

bool nx_transfer_is_done(nx_transfer *self) { return self->is_done; }

int64_t nx_transfer_status(nx_transfer *self) {
  long status = 0;
  curl_easy_getinfo(self->easy, CURLINFO_RESPONSE_CODE, &status);
  return status;
}

nx_string *nx_transfer_head(nx_transfer *self) {
  return nx_string_new(self->head->bytes, self->head->length);
}

nx_string *nx_transfer_take_body(nx_transfer *self) {
  nx_string *taken = self->body;
  self->body = nx_string_with_capacity(0);
  if (self->is_paused) {
    self->is_paused = false;
    CURLcode outcome = curl_easy_pause(self->easy, CURLPAUSE_CONT);
    if (outcome != CURLE_OK && !self->is_done) nx_transfer_finish(self, outcome);
  }
  return taken;
}

int64_t nx_transfer_failure(nx_transfer *self) {
  if (self->has_overflowed) return TOO_LARGE;
  switch (self->outcome) {
  case CURLE_OK:
    return NO_FAILURE;
  case CURLE_COULDNT_RESOLVE_PROXY:
  case CURLE_COULDNT_RESOLVE_HOST:
  case CURLE_COULDNT_CONNECT:
    return self->was_sent ? BROKEN : CANNOT_CONNECT;
  case CURLE_PEER_FAILED_VERIFICATION:
  case CURLE_SSL_CONNECT_ERROR:
  case CURLE_SSL_CACERT_BADFILE:
  case CURLE_SSL_CERTPROBLEM:
    return UNTRUSTED;
  case CURLE_OPERATION_TIMEDOUT:
    return TIMED_OUT;
  default:
    return BROKEN;
  }
}

nx_string *nx_transfer_reason(nx_transfer *self) {
  if (self->has_oversized_head) return nx_string_from_c("the headers of the response are too large");
  if (self->was_cut_off) return nx_string_from_c("the server closed the connection without answering");
  return nx_string_from_c(self->reason[0] ? self->reason : curl_easy_strerror(self->outcome));
}

void nx_transfer_free(nx_transfer *self) {
  curl_multi_remove_handle(nx_curl_multi(), self->easy);
  curl_easy_cleanup(self->easy);
  curl_slist_free_all(self->request_headers);
  nx_string_release(self->request_body);
  nx_string_release(self->head);
  nx_string_release(self->body);
  nx_free(self, sizeof *self);
}
