// peer [FLAG…] [ROLE [+ ROLE]…]
//
// It leaves the graph when its roles have ended, or on SIGINT. Without roles it reads one from each line of its input.

#include <getopt.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "peer.h"

static const struct {
  const char *verb;
  void (*play)(const role *);
} verbs[] = {
    {"pub", publish}, {"sub", subscribe},   {"echo", echo},      {"ping", ping},        {"serve", serve},
    {"call", call},   {"act", serve_goals}, {"goal", send_goal}, {"graph", show_graph},
};

static atomic_bool leaving;
static pthread_t threads[256];
static size_t started;

void say(const char *format, ...) {
  va_list args;
  va_start(args, format);
  flockfile(stdout);
  vprintf(format, args);
  putchar('\n');
  fflush(stdout);
  funlockfile(stdout);
  va_end(args);
}

void fail(const char *format, ...) {
  va_list args;
  va_start(args, format);
  fputs("error: ", stderr);
  vfprintf(stderr, format, args);
  fputc('\n', stderr);
  _exit(1);
}

const char *text_option(const role *r, const char *key, const char *otherwise) {
  size_t length = strlen(key);
  for (int i = 2; i < r->count; i++) {
    if (strncmp(r->words[i], key, length) == 0 && r->words[i][length] == '=') return r->words[i] + length + 1;
  }
  return otherwise;
}

long number_option(const role *r, const char *key, long otherwise) {
  const char *text = text_option(r, key, NULL);
  return text == NULL ? otherwise : atol(text);
}

void pause_ms(long ms) {
  for (; ms > 0 && !leaving; ms -= GLANCE_MS) usleep(1000 * (ms < GLANCE_MS ? ms : GLANCE_MS));
  if (leaving) pthread_exit(NULL);
}

int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void *play(void *argument) {
  role *r = argument;
  for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++) {
    if (strcmp(r->words[0], verbs[i].verb) == 0) {
      verbs[i].play(r);
      return NULL;
    }
  }
  fail("there is no role %s", r->words[0]);
}

static void add_word(role *r, const char *word) {
  if (r->count == sizeof r->words / sizeof *r->words) fail("a role has too many words");
  r->words[r->count++] = strdup(word);
}

static void start(role *r) {
  if (r->count == 0) return;
  if (started == sizeof threads / sizeof *threads) fail("there are too many roles");
  r->name = r->count > 1 ? r->words[1] : "";
  if (pthread_create(&threads[started++], NULL, play, r) != 0) fail("cannot start a thread");
}

static void start_arguments(char **words) {
  role *r = calloc(1, sizeof *r);
  for (; *words != NULL; words++) {
    if (strcmp(*words, "+") != 0) {
      add_word(r, *words);
      continue;
    }
    start(r);
    r = calloc(1, sizeof *r);
  }
  start(r);
}

// The end of the input has the peer leave.
static void start_lines(void) {
  char line[1024], *rest;
  while (!leaving && fgets(line, sizeof line, stdin) != NULL) {
    role *r = calloc(1, sizeof *r);
    for (char *word = strtok_r(line, " \n", &rest); word != NULL; word = strtok_r(NULL, " \n", &rest)) add_word(r, word);
    start(r);
  }
  leaving = true;
}

static void leave(int signal) {
  (void)signal;
  leaving = true;
}

int main(int argc, char **argv) {
  refuse_open_networks();
  static const struct option flags[] = {
      {"node", required_argument, NULL, 'n'},  {"domain", required_argument, NULL, 'd'},
      {"peer", required_argument, NULL, 'p'},  {"no-multicast", no_argument, NULL, 'u'},
      {"lease", required_argument, NULL, 'l'}, {"heartbeat", required_argument, NULL, 'b'},
      {"humble", no_argument, NULL, 'h'},      {"big-endian", no_argument, NULL, 'e'},
      {NULL, 0, NULL, 0},
  };
  settings chosen = {.multicast = true};
  const char *name = "/peer";
  bool humble = false;
  for (int flag; (flag = getopt_long(argc, argv, "+", flags, NULL)) != -1;) {
    switch (flag) {
      case 'n': name = optarg; break;
      case 'd': chosen.domain = atoi(optarg); break;
      case 'p': chosen.peer = optarg; break;
      case 'u': chosen.multicast = false; break;
      case 'l': chosen.lease_ms = atoi(optarg); break;
      case 'b': chosen.heartbeat_ms = atoi(optarg); break;
      case 'h': humble = true; break;
      case 'e': chosen.big_endian = true; break;
      default: return 2;
    }
  }
  struct sigaction action = {.sa_handler = leave};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);

  node_start(&chosen, name, humble);
  say("joined");
  if (optind < argc) {
    start_arguments(argv + optind);
  } else {
    start_lines();
  }
  for (size_t i = 0; i < started; i++) pthread_join(threads[i], NULL);
  vendor_leave();
  return 0;
}
