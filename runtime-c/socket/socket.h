/* A socket on the event loop: a connection, or a listener. See web/internal/socket.nx. */
#ifndef NX_SOCKET_H
#define NX_SOCKET_H

#include "loop/loop.h"

/* libuv only says when the descriptor is ready. Input is read only while a task waits for it, so an
 * idle connection holds no buffer, and a request costs one `recv` and one `send`. */
typedef struct {
  uv_poll_t poll;
  int descriptor;
  int watched; /* The events that libuv has been asked for. */
  bool is_broken;
  bool is_listener;
  bool has_input_ended;
  nx_task *reader;
  nx_string *pending_input; /* Input that the reader has not taken yet, or null. */
  void *writers;            /* A wait queue, woken whenever the backlog shrinks. */
  nx_string *backlog;       /* Output that the kernel had no room for, or null. */
  nx_size backlog_sent;     /* How many bytes of `backlog` have been sent. */
  int64_t total_sent;
} nx_socket;

/* Takes over the descriptor. Gives null, having closed it, if the loop cannot watch it. */
nx_socket *nx_socket_adopt(int descriptor, bool is_listener);

#endif
