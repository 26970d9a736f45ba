/* Reads a PGresult. */
#include <stdlib.h>
#include <string.h>

#include "postgres.h"

void nx_pg_result_free(PGresult *result) { PQclear(result); }

bool nx_pg_result_is_error(PGresult *result) { return PQresultStatus(result) == PGRES_FATAL_ERROR; }

nx_string *nx_pg_error_field(PGresult *result, nx_string *letter) {
  const char *text = PQresultErrorField(result, letter->bytes[0]);
  return text ? nx_pg_text(text) : NULL;
}

nx_string *nx_pg_command_tag(PGresult *result) { return nx_pg_text(PQcmdStatus(result)); }

int64_t nx_pg_rows_affected(PGresult *result) { return strtoll(PQcmdTuples(result), NULL, 10); }

int64_t nx_pg_row_count(PGresult *result) { return PQntuples(result); }

int64_t nx_pg_column_count(PGresult *result) { return PQnfields(result); }

nx_string *nx_pg_column_name(PGresult *result, int64_t column) {
  return nx_pg_text(PQfname(result, (int)column));
}

int64_t nx_pg_column_type(PGresult *result, int64_t column) { return PQftype(result, (int)column); }

int64_t nx_pg_parameter_count(PGresult *result) { return PQnparams(result); }

int64_t nx_pg_parameter_type(PGresult *result, int64_t parameter) {
  return PQparamtype(result, (int)parameter);
}

bool nx_pg_has_same_columns(PGresult *one, PGresult *other) {
  if (PQnfields(one) != PQnfields(other)) return false;
  for (int column = 0; column < PQnfields(one); column++) {
    if (PQftype(one, column) != PQftype(other, column)) return false;
    if (strcmp(PQfname(one, column), PQfname(other, column)) != 0) return false;
  }
  return true;
}

nx_string *nx_pg_cell(PGresult *result, int64_t row, int64_t column) {
  if (PQgetisnull(result, (int)row, (int)column)) return NULL;
  return nx_string_new(PQgetvalue(result, (int)row, (int)column),
                       PQgetlength(result, (int)row, (int)column));
}
