/* Where the server is: reads a connection string, and resolves names off the event loop. */
#include <stdlib.h>

#include "postgres.h"

nx_list *nx_pg_parse_url(nx_string *url, nx_string **problem) {
  char *message = NULL;
  PQconninfoOption *options = PQconninfoParse(url->bytes, &message);
  if (!options) {
    nx_string_release(*problem);
    *problem = nx_pg_text(message);
    PQfreemem(message);
    return NULL;
  }
  nx_list *texts = nx_list_with_capacity(0, sizeof(nx_string *));
  for (PQconninfoOption *option = options; option->keyword; option++) {
    if (!option->val) continue;
    nx_list_push_string(&texts, nx_pg_text(option->keyword));
    nx_list_push_string(&texts, nx_pg_text(option->val));
  }
  PQconninfoFree(options);
  return texts;
}

typedef struct {
  uv_getaddrinfo_t request;
  nx_task *waiter; /* Null once the lookup is abandoned. */
  struct addrinfo *addresses;
  int status;
  bool is_done;
} name_lookup;

static void free_lookup(name_lookup *lookup) {
  uv_freeaddrinfo(lookup->addresses);
  free(lookup);
}

static void on_resolved(uv_getaddrinfo_t *request, int status, struct addrinfo *addresses) {
  name_lookup *lookup = (name_lookup *)request;
  lookup->addresses = addresses;
  lookup->status = status;
  lookup->is_done = true;
  if (lookup->waiter) {
    nx_task_wake(lookup->waiter);
  } else {
    free_lookup(lookup);
  }
}

void *nx_pg_lookup_start(nx_string *host) {
  name_lookup *lookup = calloc(1, sizeof *lookup);
  if (!lookup) nx_out_of_memory();
  lookup->waiter = nx_task_current();
  nx_start_thread_pool();
  struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
  lookup->status =
      uv_getaddrinfo(nx_loop(), &lookup->request, on_resolved, host->bytes, NULL, &hints);
  lookup->is_done = lookup->status != 0;
  return lookup;
}

bool nx_pg_lookup_is_done(name_lookup *lookup) { return lookup->is_done; }

nx_list *nx_pg_lookup_addresses(name_lookup *lookup) {
  nx_list *texts = nx_list_with_capacity(0, sizeof(nx_string *));
  for (struct addrinfo *each = lookup->addresses; each; each = each->ai_next) {
    char text[NI_MAXHOST];
    if (getnameinfo(each->ai_addr, each->ai_addrlen, text, sizeof text, NULL, 0, NI_NUMERICHOST)) {
      continue;
    }
    nx_list_push_string(&texts, nx_pg_text(text));
  }
  return texts;
}

nx_string *nx_pg_lookup_problem(name_lookup *lookup) {
  return nx_pg_text(uv_strerror(lookup->status));
}

void nx_pg_lookup_release(name_lookup *lookup) {
  lookup->waiter = NULL;
  if (lookup->is_done) {
    free_lookup(lookup);
  } else {
    uv_cancel((uv_req_t *)&lookup->request);
  }
}
