/* Regular expressions on PCRE2, with bounds on the time and the memory of a search.
 *
 * PCRE2's own limit on steps starts afresh at each place in the text, and does not count a scan such
 * as `a*`, so it lets a quadratic search run for minutes. Instead every pattern is compiled to call
 * back between its items, and the callback watches the clock. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>

#include "core/clock.h"
#include "nx_runtime.h"

#define MEMORY_LIMIT (32 * 1024 * 1024)
#define FIRST_STACK_SIZE (32 * 1024)
#define EFFORT_BETWEEN_CLOCK_READINGS 4096
#define OUT_OF_TIME PCRE2_ERROR_CALLOUT

typedef struct {
  int64_t micros;
  int64_t deadline; /* Zero until the first reading: most searches end before it. */
  int64_t effort;
  int64_t position;
} time_budget;

static pcre2_match_context *limits;
static pcre2_jit_stack *stack;

static int check_time_budget(pcre2_callout_block *step, void *context) {
  time_budget *left = context;
  int64_t position = (int64_t)step->current_position;
  left->effort += 1 + llabs(position - left->position) / 16;
  left->position = position;
  if (left->effort < EFFORT_BETWEEN_CLOCK_READINGS) return 0;
  left->effort = 0;
  /* Processor time, so that a busy machine does not make a good search fail. */
  int64_t now = nx_read_clock(CLOCK_THREAD_CPUTIME_ID);
  if (left->deadline == 0 && __builtin_add_overflow(now, left->micros, &left->deadline)) {
    left->deadline = INT64_MAX;
  }
  return now > left->deadline ? OUT_OF_TIME : 0;
}

static void free_limits(void) {
  pcre2_match_context_free(limits);
  pcre2_jit_stack_free(stack);
}

static pcre2_match_context *limits_with(time_budget *left) {
  if (!limits) {
    limits = pcre2_match_context_create(NULL);
    if (!limits) nx_out_of_memory();
    stack = pcre2_jit_stack_create(FIRST_STACK_SIZE, MEMORY_LIMIT, NULL);
    pcre2_jit_stack_assign(limits, NULL, stack);
    pcre2_set_heap_limit(limits, MEMORY_LIMIT / 1024);
    pcre2_set_match_limit(limits, UINT32_MAX);
    nx_on_exit(free_limits);
  }
  pcre2_set_callout(limits, check_time_budget, left);
  return limits;
}

void *nx_regex_compile(nx_string *pattern, bool ignores_case, int64_t *code, int64_t *offset) {
  /* `\C` could cut a character in two, and `$` before a last line break lets "ok\n" pass for "ok". */
  uint32_t options = PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C | PCRE2_DOLLAR_ENDONLY |
                     PCRE2_AUTO_CALLOUT | (ignores_case ? PCRE2_CASELESS : 0);
  int error = 0;
  PCRE2_SIZE error_offset = 0;
  pcre2_code *compiled = pcre2_compile((PCRE2_SPTR)pattern->bytes, (PCRE2_SIZE)pattern->length,
                                       options, &error, &error_offset, NULL);
  *code = error;
  *offset = (int64_t)error_offset;
  /* Where the system forbids generated code, the interpreter takes over. */
  if (compiled) pcre2_jit_compile(compiled, PCRE2_JIT_COMPLETE);
  return compiled;
}

void nx_regex_free(void *compiled) { pcre2_code_free(compiled); }

int64_t nx_regex_group_count(void *compiled) {
  uint32_t count = 0;
  pcre2_pattern_info(compiled, PCRE2_INFO_CAPTURECOUNT, &count);
  return count;
}

int64_t nx_regex_group_number(void *compiled, nx_string *name) {
  return pcre2_substring_number_from_name(compiled, (PCRE2_SPTR)name->bytes);
}

nx_string *nx_regex_describe(int64_t code) {
  PCRE2_UCHAR text[256] = "";
  pcre2_get_error_message((int)code, text, sizeof text);
  return nx_string_from_c((char *)text);
}

bool nx_regex_is_out_of_time(int64_t code) { return code == OUT_OF_TIME; }

bool nx_regex_is_out_of_memory(int64_t code) {
  return code == PCRE2_ERROR_JIT_STACKLIMIT || code == PCRE2_ERROR_HEAPLIMIT ||
         code == PCRE2_ERROR_DEPTHLIMIT;
}

int64_t nx_regex_search(void *compiled, nx_string *text, bool is_whole, int64_t most,
                        int64_t micros, nx_list **offsets) {
  time_budget left = {.micros = micros};
  pcre2_match_context *context = limits_with(&left);
  pcre2_match_data *found = pcre2_match_data_create_from_pattern(compiled, NULL);
  if (!found) nx_out_of_memory();
  PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(found);
  uint32_t bound_count = 2 * pcre2_get_ovector_count(found);
  uint32_t options = PCRE2_NO_UTF_CHECK | (is_whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0);
  PCRE2_SIZE start = 0;
  bool follows_empty = false;
  int outcome = 0;
  for (int64_t count = 0; count < most; count++) {
    outcome = pcre2_match(compiled, (PCRE2_SPTR)text->bytes, (PCRE2_SIZE)text->length, start,
                          options | (follows_empty ? PCRE2_NOTEMPTY_ATSTART : 0), found, context);
    if (outcome < 0) break;
    for (uint32_t index = 0; index < bound_count; index++) {
      nx_list_push_int(offsets, index < 2 * (uint32_t)outcome ? (int64_t)bounds[index] : -1);
    }
    left.effort += bound_count;
    follows_empty = bounds[0] == bounds[1];
    start = bounds[1];
  }
  pcre2_match_data_free(found);
  return outcome >= 0 || outcome == PCRE2_ERROR_NOMATCH ? 0 : outcome;
}
