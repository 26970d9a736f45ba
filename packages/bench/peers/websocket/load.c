/* `load PORT CONNECTIONS SECONDS`: keeps one text message in flight on each connection to a
 * loopback port, checks every echo, and prints how many came back. It is C because a client in
 * JavaScript would be slower than the servers that it measures. */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/time.h>

#define TEXT "{\"room\":\"general\",\"text\":\"Hello, World! How are you today?\"}"
#define LENGTH (sizeof TEXT - 1)
#define MAX_EVENTS 256

static const char HANDSHAKE[] =
    "GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
    "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";

static unsigned char message[6 + LENGTH] = {0x81, 0x80 | LENGTH, 0x12, 0x34, 0x56, 0x78};
static unsigned char echo[2 + LENGTH] = {0x81, LENGTH};

static void require(int holds, const char *failure) {
  if (holds) return;
  fprintf(stderr, "%s\n", failure);
  exit(1);
}

static double now(void) {
  struct timeval time;
  gettimeofday(&time, NULL);
  return time.tv_sec + time.tv_usec / 1e6;
}

static int open_websocket(int port) {
  struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
  int peer = socket(AF_INET, SOCK_STREAM, 0);
  require(connect(peer, (struct sockaddr *)&address, sizeof address) == 0, "cannot connect");
  send(peer, HANDSHAKE, sizeof HANDSHAKE - 1, 0);
  char answer[1024] = "";
  recv(peer, answer, sizeof answer - 1, 0);
  require(strstr(answer, " 101 ") && strstr(answer, "\r\n\r\n"), "the handshake failed");
  return peer;
}

int main(int count, char **arguments) {
  require(count == 4, "usage: load PORT CONNECTIONS SECONDS");
  memcpy(echo + 2, TEXT, LENGTH);
  for (size_t index = 0; index < LENGTH; index++) {
    message[6 + index] = TEXT[index] ^ message[2 + index % 4];
  }
  int poll = epoll_create1(0);
  for (int left = atoi(arguments[2]); left > 0; left--) {
    int peer = open_websocket(atoi(arguments[1]));
    epoll_ctl(poll, EPOLL_CTL_ADD, peer, &(struct epoll_event){EPOLLIN, {.fd = peer}});
    send(peer, message, sizeof message, 0);
  }
  long echoes = 0;
  for (double end = now() + atoi(arguments[3]); now() < end;) {
    struct epoll_event events[MAX_EVENTS];
    int ready = epoll_wait(poll, events, MAX_EVENTS, 100);
    for (int index = 0; index < ready; index++, echoes++) {
      unsigned char received[sizeof echo];
      ssize_t length = recv(events[index].data.fd, received, sizeof received, MSG_WAITALL);
      require(length == sizeof echo && !memcmp(received, echo, sizeof echo), "a wrong echo");
      send(events[index].data.fd, message, sizeof message, 0);
    }
  }
  printf("%ld\n", echoes);
  return 0;
}
