/* Standard output and standard error, for other components. */
#ifndef NX_SYSTEM_OUTPUT_H
#define NX_SYSTEM_OUTPUT_H

#include "nx_runtime.h"

/* Writes out what standard output has buffered. Call it before anything that may sleep. It costs
 * one comparison when there is nothing to write. */
void nx_output_flush(void);

/* Writes to standard error at once, after what standard output has buffered. */
void nx_error_output_write(nx_string *text);

#endif
