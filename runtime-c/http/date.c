/* Dates as HTTP writes them. A program never sets a locale, so the names are English. */
#include <time.h>

#include "nx_runtime.h"

#define DATE_CAPACITY 48

static nx_size format_date(time_t moment, char text[DATE_CAPACITY]) {
  struct tm parts;
  if (!gmtime_r(&moment, &parts)) return 0;
  return (nx_size)strftime(text, DATE_CAPACITY, "%a, %d %b %Y %H:%M:%S GMT", &parts);
}

nx_string *nx_http_date(int64_t unix_seconds) {
  char text[DATE_CAPACITY];
  return nx_string_new(text, format_date(unix_seconds, text));
}

/* Every response has a date, and it changes once a second. */
void nx_http_append_present_date(nx_string **output) {
  static char text[DATE_CAPACITY];
  static nx_size length;
  static time_t formatted_at;
  time_t now = time(NULL);
  if (now != formatted_at) length = format_date(formatted_at = now, text);
  nx_string_append_bytes(output, text, length);
}
