/* Unicode's full case mappings. utf8proc maps one character to one; the rest is added here. */
#include <utf8proc.h>

#include "text/utf8.h"

#define CAPITAL_I_WITH_DOT 0x130
#define COMBINING_DOT_ABOVE 0x307
#define CAPITAL_SIGMA 0x3a3
#define FINAL_SIGMA 0x3c2
#define MAX_FOLDED_LENGTH 3

typedef utf8proc_int32_t code_point;

static code_point read_next(const nx_string *text, nx_size *offset) {
  code_point character;
  const utf8proc_uint8_t *at = (const utf8proc_uint8_t *)text->bytes + *offset;
  *offset += utf8proc_iterate(at, text->length - *offset, &character);
  return character;
}

/* A small letter with no capital of its own, such as ß or ﬁ, folds to letters that have one. */
static void append_upper(nx_string **result, code_point character) {
  code_point folded[MAX_FOLDED_LENGTH];
  utf8proc_ssize_t count =
      utf8proc_decompose_char(character, folded, MAX_FOLDED_LENGTH, UTF8PROC_CASEFOLD, NULL);
  bool is_capital = utf8proc_category(character) == UTF8PROC_CATEGORY_LU;
  if (is_capital || count < 2 || count > MAX_FOLDED_LENGTH) {
    folded[0] = character;
    count = 1;
  }
  for (utf8proc_ssize_t index = 0; index < count; index++) {
    nx_utf8_append(result, utf8proc_toupper(folded[index]));
  }
}

nx_string *nx_unicode_to_upper(nx_string *text) {
  nx_string *result = nx_string_with_capacity(text->length);
  for (nx_size offset = 0; offset < text->length;) append_upper(&result, read_next(text, &offset));
  return result;
}

static bool is_cased(code_point character) {
  utf8proc_category_t category = utf8proc_category(character);
  return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
         category == UTF8PROC_CATEGORY_LT;
}

/* Accents, apostrophes and the like, which neither end a word nor begin one. */
static bool is_case_ignorable(code_point character) {
  switch (utf8proc_category(character)) {
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_ME:
    case UTF8PROC_CATEGORY_CF:
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_SK:
      return true;
    default:
      return character == '\'' || character == '.' || character == ':' || character == 0x2019;
  }
}

static bool word_goes_on(const nx_string *text, nx_size offset) {
  while (offset < text->length) {
    code_point character = read_next(text, &offset);
    if (!is_case_ignorable(character)) return is_cased(character);
  }
  return false;
}

nx_string *nx_unicode_to_lower(nx_string *text) {
  nx_string *result = nx_string_with_capacity(text->length);
  bool is_in_word = false;
  for (nx_size offset = 0; offset < text->length;) {
    code_point character = read_next(text, &offset);
    bool is_final = character == CAPITAL_SIGMA && is_in_word && !word_goes_on(text, offset);
    nx_utf8_append(&result, is_final ? FINAL_SIGMA : utf8proc_tolower(character));
    if (character == CAPITAL_I_WITH_DOT) nx_utf8_append(&result, COMBINING_DOT_ABOVE);
    if (!is_case_ignorable(character)) is_in_word = is_cased(character);
  }
  return result;
}
