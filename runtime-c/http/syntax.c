/* The parser, as NexaCore calls it. See web/internal/syntax.nx. */
#include "parser.h"
#include "text/utf8.h"

static const struct {
  int status;
  const char *message;
} FAULTS[] = {
    [HTTP_BAD_METHOD] = {400, "the request does not start with an HTTP method"},
    [HTTP_BAD_TARGET] = {400, "the request's target is not a valid URL"},
    [HTTP_BAD_VERSION] = {400, "the request line does not end with an HTTP version"},
    [HTTP_UNSUPPORTED_VERSION] = {505, "this server speaks HTTP/1.1 and HTTP/1.0"},
    [HTTP_BAD_LINE_END] = {400, "a line must end with CR and LF, and hold neither"},
    [HTTP_FOLDED_HEADER] = {400, "a header line starts with white space"},
    [HTTP_BAD_HEADER_NAME] = {400, "a header's name is not a token followed by a colon"},
    [HTTP_BAD_HEADER_VALUE] = {400, "a header's value holds a control character"},
    [HTTP_BAD_HOST] = {400, "the request needs exactly one valid Host header"},
    [HTTP_BAD_LENGTH] = {400, "Content-Length is not a number of bytes"},
    [HTTP_TWO_LENGTHS] = {400, "the request gives the length of its body twice"},
    [HTTP_BAD_CODING] = {400, "Transfer-Encoding needs HTTP/1.1, and must end with one `chunked`"},
    [HTTP_UNSUPPORTED_CODING] = {501, "the only transfer coding understood here is `chunked`"},
    [HTTP_UNSUPPORTED_EXPECTATION] = {417, "the only expectation met here is `100-continue`"},
    [HTTP_BAD_CHUNK] = {400, "a chunk does not start with its size"},
};

int64_t nx_http_fault_status(int64_t progress) { return FAULTS[-progress].status; }

nx_string *nx_http_fault_message(int64_t progress) {
  return nx_string_from_c(FAULTS[-progress].message);
}

static http_text from(const nx_string *input, int64_t start) {
  return (http_text){input->bytes + start, (size_t)(input->length - start)};
}

static int64_t progress_of(http_verdict verdict, size_t used) {
  if (verdict == HTTP_COMPLETE) return (int64_t)used;
  return verdict == HTTP_INCOMPLETE ? 0 : -(int64_t)verdict;
}

static void store(nx_string **place, http_text text) {
  if (text.length == 0) return;
  nx_string_release(*place);
  *place = nx_string_new(text.start, (nx_size)text.length);
}

int64_t nx_http_read_head(nx_string *input, int64_t start, nx_string **method, nx_string **path,
                          nx_string **query, nx_string **fields, int64_t *body_length,
                          bool *is_http_1_0, bool *keeps_alive, bool *expects_continue) {
  http_head head;
  size_t used = 0;
  http_verdict verdict = http_parse_head(from(input, start), &head, &used);
  if (verdict == HTTP_COMPLETE) {
    store(method, head.method);
    store(path, head.path);
    store(query, head.query);
    store(fields, head.fields);
    *body_length = head.body_length;
    *is_http_1_0 = head.is_http_1_0;
    *keeps_alive = head.keeps_alive;
    *expects_continue = head.expects_continue;
  }
  return progress_of(verdict, used);
}

int64_t nx_http_read_chunk_size(nx_string *input, int64_t start, int64_t *size) {
  size_t used = 0;
  http_verdict verdict = http_parse_chunk_size(from(input, start), size, &used);
  return progress_of(verdict, used);
}

int64_t nx_http_read_fields(nx_string *input, int64_t start) {
  size_t used = 0;
  http_verdict verdict = http_parse_fields(from(input, start), &used);
  return progress_of(verdict, used);
}

/* A value that is not UTF-8 is read as Latin-1, which is what such headers once were. */
static nx_string *as_text(http_text value) {
  nx_size length = (nx_size)value.length;
  if (nx_utf8_check(value.start, length) == length) return nx_string_new(value.start, length);
  nx_string *text = nx_string_with_capacity(2 * length);
  for (nx_size index = 0; index < length; index++) {
    nx_utf8_append(&text, (unsigned char)value.start[index]);
  }
  return text;
}

nx_string *nx_http_find_field(nx_string *fields, nx_string *wanted) {
  http_text rest = from(fields, 0), name, value;
  while (http_next_field(&rest, &name, &value)) {
    if (http_same_word(name, from(wanted, 0))) return as_text(value);
  }
  return NULL;
}

nx_list *nx_http_split_fields(nx_string *fields) {
  nx_list *parts = nx_list_with_capacity(16, sizeof(nx_string *));
  http_text rest = from(fields, 0), name, value;
  while (http_next_field(&rest, &name, &value)) {
    nx_list_push_string(&parts, as_text(name));
    nx_list_push_string(&parts, as_text(value));
  }
  return parts;
}

bool nx_http_is_token(nx_string *text) { return http_is_token(from(text, 0)); }
