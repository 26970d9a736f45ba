/* One request and its response, carried by libcurl. */
#ifndef NX_TRANSFER_H
#define NX_TRANSFER_H

#include <curl/curl.h>

#include "loop/loop.h"

typedef struct {
  CURL *easy;
  void *waiters; /* A wait queue, woken when the transfer makes progress. */
  struct curl_slist *request_headers;
  nx_string *request_body;
  bool is_idempotent, was_sent, was_cut_off;

  nx_string *head;
  bool has_head;
  nx_string *body; /* What NexaCore has not taken yet. */
  /* When `body` would pass `max_buffered`, a stream pauses, and any other transfer fails. */
  int64_t max_buffered;
  bool is_stream, is_paused, has_overflowed;

  bool is_done;
  CURLcode outcome;
  bool has_oversized_head; /* Not kept in `reason`, which libcurl writes over. */
  char reason[CURL_ERROR_SIZE];
} nx_transfer;

/* The one multi handle, which keeps the process's idle connections. */
CURLM *nx_curl_multi(void);

void nx_transfer_finish(nx_transfer *transfer, CURLcode outcome);

#endif
