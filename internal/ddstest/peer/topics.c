// The roles of topics. Each takes kind=, qos=, type= and hash=.

#include <inttypes.h>

#include "peer.h"

static profile qos_of(const role *r) {
  const char *name = text_option(r, "qos", "default");
  if (strcmp(name, "default") == 0) return default_qos;
  if (strcmp(name, "latched") == 0) return latched_qos;
  if (strcmp(name, "sensor") == 0) return (profile){.depth = 5};
  if (strcmp(name, "all") == 0) return (profile){.reliable = true, .depth = KEEP_ALL};
  fail("there is no qos %s", name);
}

static endpoint *open_topic(const role *r, const char *name, bool writer) {
  const kind *k = kind_of(r);
  const char *type = text_option(r, "type", k->type);
  const char *hash = text_option(r, "hash", type == k->type ? k->hash : NULL);
  return (writer ? node_publisher : node_subscription)(name, type, hash, k->shape, qos_of(r));
}

static void fill(const role *r, message *m, long n) {
  const kind *k = kind_of(r);
  if (k->fill == NULL) fail("cannot publish the kind %s", k->name);
  k->fill(m, n, r);
}

static void await_matches(endpoint *e, long count) {
  while (vendor_matched(e) < count) pause_ms(2);
}

static void put(endpoint *writer, const message *m) {
  while (!vendor_write(writer, m)) pause_ms(1);
}

// pub NAME: waits for wait=1 readers, and writes count=0 (no end) samples from first=1, every=100 ms. It then waits for
// their acknowledgement. A latched publisher waits for no reader, and stays.
void publish(const role *r) {
  endpoint *writer = open_topic(r, r->name, true);
  bool latched = qos_of(r).latched;
  await_matches(writer, number_option(r, "wait", !latched));
  say("%s: publishing", r->name);
  long count = number_option(r, "count", 0), first = number_option(r, "first", 1), every = number_option(r, "every", 100);
  message m;
  memset(&m, 0, sizeof m);
  for (long i = 0; count == 0 || i < count; i++) {
    pause_ms(i == 0 ? 0 : every);
    fill(r, &m, first + i);
    put(writer, &m);
  }
  say("%s: wrote %ld", r->name, count);
  while (!vendor_acknowledged(writer, GLANCE_MS)) pause_ms(0);
  say("%s: acknowledged", r->name);
  while (latched) pause_ms(GLANCE_MS);
}

// sub NAME: prints count=0 (no end) samples, and each change in the number of publishers.
void subscribe(const role *r) {
  endpoint *reader = open_topic(r, r->name, false);
  long count = number_option(r, "count", 0);
  int publishers = 0;
  message m;
  memset(&m, 0, sizeof m);
  for (long taken = 0; count == 0 || taken < count; pause_ms(0)) {
    bool got = vendor_take(reader, &m, GLANCE_MS);
    int matched = vendor_matched(reader);
    if (matched != publishers) say("%s has %d publishers", r->name, matched);
    publishers = matched;
    if (got) kind_of(r)->print(r->name, &m);
    taken += got;
  }
}

// echo NAME to=NAME
void echo(const role *r) {
  endpoint *writer = open_topic(r, text_option(r, "to", "/pong"), true);
  endpoint *reader = open_topic(r, r->name, false);
  message m;
  memset(&m, 0, sizeof m);
  for (;; pause_ms(0)) {
    if (vendor_take(reader, &m, GLANCE_MS)) put(writer, &m);
  }
}

static void bounce(endpoint *writer, endpoint *reader, const message *out, message *in, long count, long window) {
  for (long sent = 0, back = 0; back < count; pause_ms(0)) {
    for (; sent < count && sent - back < window; sent++) put(writer, out);
    back += vendor_take(reader, in, GLANCE_MS);
  }
}

// ping NAME from=NAME: times count=1000 samples through an echo with window=1 on their way, after a tenth as many.
void ping(const role *r) {
  endpoint *reader = open_topic(r, text_option(r, "from", "/pong"), false);
  endpoint *writer = open_topic(r, r->name, true);
  await_matches(reader, 1);
  await_matches(writer, 1);
  message out, in;
  memset(&out, 0, sizeof out);
  memset(&in, 0, sizeof in);
  fill(r, &out, 1);
  // The echo may not have matched yet.
  do {
    pause_ms(0);
    put(writer, &out);
  } while (!vendor_take(reader, &in, 200));
  while (vendor_take(reader, &in, 200)) pause_ms(0);

  long count = number_option(r, "count", 1000), window = number_option(r, "window", 1);
  bounce(writer, reader, &out, &in, count / 10, window);
  int64_t began = now_ns();
  bounce(writer, reader, &out, &in, count, window);
  say("%s: %" PRId64 " ns each", r->name, (now_ns() - began) / count);
  kind_of(r)->print(r->name, &in);
}
