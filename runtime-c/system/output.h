/* What reading needs of standard output. */
#ifndef NX_SYSTEM_OUTPUT_H
#define NX_SYSTEM_OUTPUT_H

#include "nx_runtime.h"

/* Writes out what standard output has buffered. Call it before anything that may sleep. It costs
 * one comparison when there is nothing to write. */
void nx_output_flush(void);

#endif
