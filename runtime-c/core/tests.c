/* Chooses the test that a test binary runs.
 *
 * With NEXACORE_TEST=fork, it is a launcher that forks once for each request on standard input,
 * since loading libpq and all that libpq needs takes longer than most tests do. A request is a
 * mark and then NAME=VALUE for each variable to set, with a NUL after each and one more at the
 * end. After all of a test's output comes "MARK EXIT_STATUS SIGNAL IS_REUSABLE\n". */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core.h"
#include "nexacore.h"

#ifndef NX_LIBRARY

#define READ_BYTES 4096

/* Ends the process once the input has ended. */
static char *read_request(void) {
  char *request = NULL;
  for (size_t size = 0; size < 2 || request[size - 1] || request[size - 2];) {
    request = realloc(request, size + READ_BYTES);
    if (!request) nx_out_of_memory();
    ssize_t count = read(STDIN_FILENO, request + size, READ_BYTES);
    /* Never with 0, which would pass for a test's success. */
    if (count == 0 || (count < 0 && errno != EINTR)) _exit(1);
    if (count > 0) size += (size_t)count;
  }
  return request;
}

static void become_test(char *request) {
  for (char *name = request + strlen(request) + 1; *name;) {
    char *value = strchr(name, '=');
    if (!value) break;
    *value++ = '\0';
    setenv(name, value, 1);
    name = value + strlen(value) + 1;
  }
  free(request);
  close(STDIN_FILENO);
  open("/dev/null", O_RDONLY);
}

/* A thread that some library started as it was loaded would be missing from a fork. */
static bool has_one_thread(void) {
  struct stat tasks;
  /* The folder has two links of its own, and one for each thread. */
  return stat("/proc/self/task", &tasks) == 0 && tasks.st_nlink == 3;
}

static void report_ending(const char *mark, pid_t test) {
  int status = 0;
  for (pid_t ended = 0; ended != test;) {
    ended = wait(&status);
    if (ended < 0 && errno != EINTR) nx_fatal("a test's process was lost");
  }
  /* What the test has left running might write into the next one's output. */
  bool is_reusable = waitpid(-1, NULL, WNOHANG) < 0;
  dprintf(STDOUT_FILENO, "%s %d %d %d\n", mark, WIFEXITED(status) ? WEXITSTATUS(status) : 0,
          WIFSIGNALED(status) ? WTERMSIG(status) : 0, is_reusable);
}

/* Returns in the process that is to run a test. That is this one if it cannot fork. */
static void launch_tests(void) {
  dup2(STDOUT_FILENO, STDERR_FILENO);
  bool can_fork = has_one_thread() && prctl(PR_SET_CHILD_SUBREAPER, 1L, 0L, 0L, 0L) == 0;
  for (;;) {
    char *request = read_request();
    pid_t test = can_fork ? fork() : -1;
    if (test <= 0) {
      become_test(request);
      return;
    }
    report_ending(request, test);
    free(request);
  }
}

int64_t nx_chosen_test(int64_t count) {
  const char *text = getenv("NEXACORE_TEST");
  if (text && strcmp(text, "fork") == 0) {
    launch_tests();
    text = getenv("NEXACORE_TEST");
  }
  char *end = NULL;
  long long index = text ? strtoll(text, &end, 10) : -1;
  if (index < 0 || index >= count || end == text || *end) {
    fprintf(stderr, "NEXACORE_TEST must be the index of one of the %lld tests\n", (long long)count);
    nx_terminate(2);
  }
  return index;
}

#endif
