/* The header for runtime components: the values, and the life of the process. */
#ifndef NX_RUNTIME_H
#define NX_RUNTIME_H

#include "nx_values.h"

/* As `main` received them. */
extern int nx_argument_count;
extern char **nx_arguments;

/* The arguments with which /proc/self/exe starts this program again. */
char **nx_restart_arguments(void);

/* Registers a function that writes out buffered output. It runs before the runtime prints to
 * stderr, and at exit. Registering the same one again does nothing. */
void nx_on_flush(void (*flush)(void));
void nx_flush_output(void);

/* Registers a function that releases values kept in C globals. These run last first, once `main`
 * has returned and before live objects are counted. */
void nx_on_exit(void (*release)(void));

/* Flushes and ends the process at once: nothing unwinds, and leaks are not counted. */
void nx_terminate(int status) __attribute__((noreturn));

/* Prints `message` as a panic that nothing can catch, and ends the process with status 101. */
void nx_fatal(const char *message) __attribute__((noreturn));
void nx_out_of_memory(void) __attribute__((noreturn));

#endif
