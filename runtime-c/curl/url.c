/* URLs are read by the parser that will later fetch them, so the two cannot disagree on a host. */
#include <curl/curl.h>

#include "nx_runtime.h"

static void push_part(nx_list **parts, CURLU *url, CURLUPart part, unsigned flags) {
  char *text = NULL;
  curl_url_get(url, part, &text, flags);
  nx_list_push_string(parts, nx_string_from_c(text ? text : ""));
  curl_free(text);
}

nx_string *nx_url_resolve(nx_string *base, nx_string *reference, nx_list **parts) {
  CURLU *url = curl_url();
  if (!url) nx_out_of_memory();
  CURLUcode code = base->length > 0 ? curl_url_set(url, CURLUPART_URL, base->bytes, 0) : CURLUE_OK;
  if (code == CURLUE_OK) {
    code = curl_url_set(url, CURLUPART_URL, reference->bytes, CURLU_NON_SUPPORT_SCHEME);
  }
  if (code == CURLUE_OK) {
    curl_url_set(url, CURLUPART_FRAGMENT, NULL, 0);
    push_part(parts, url, CURLUPART_URL, 0);
    push_part(parts, url, CURLUPART_SCHEME, 0);
    push_part(parts, url, CURLUPART_HOST, 0);
    push_part(parts, url, CURLUPART_PORT, CURLU_NO_DEFAULT_PORT);
    push_part(parts, url, CURLUPART_PATH, 0);
  }
  curl_url_cleanup(url);
  return code == CURLUE_OK ? NULL : nx_string_from_c(curl_url_strerror(code));
}
