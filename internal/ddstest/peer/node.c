// ROS 2's names, and the node graph.

#include <pthread.h>

#include "peer.h"

const profile default_qos = {.reliable = true, .depth = 10};
const profile latched_qos = {.reliable = true, .latched = true, .depth = 1};

enum { MAX_ENDPOINTS = 512 };

typedef struct {
  Gid16 narrow[MAX_ENDPOINTS];
  Gid24 wide[MAX_ENDPOINTS];
  uint32_t count;
} gids;

static struct {
  pthread_mutex_t lock;
  bool humble;
  char *space, *name;
  uint8_t guid[GUID_SIZE];
  gids readers, writers;
  endpoint *graph_writer, *graph_reader;
} node = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void announce(void) {
  gids *r = &node.readers, *w = &node.writers;
  Node16 narrow_node = {node.space, node.name, SEQUENCE(r->narrow, r->count), SEQUENCE(w->narrow, w->count)};
  Node24 wide_node = {node.space, node.name, SEQUENCE(r->wide, r->count), SEQUENCE(w->wide, w->count)};
  Graph16 narrow = {.nodes = SEQUENCE(&narrow_node, 1)};
  Graph24 wide = {.nodes = SEQUENCE(&wide_node, 1)};
  memcpy(narrow.participant.data, node.guid, GUID_SIZE);
  memcpy(wide.participant.data, node.guid, GUID_SIZE);
  if (!vendor_write(node.graph_writer, node.humble ? (void *)&wide : (void *)&narrow)) fail("cannot announce the node");
}

static endpoint *enter(gids *list, endpoint *e) {
  pthread_mutex_lock(&node.lock);
  if (list->count == MAX_ENDPOINTS) fail("there are too many endpoints");
  vendor_guid(e, list->narrow[list->count].data);
  vendor_guid(e, list->wide[list->count].data);
  list->count++;
  announce();
  pthread_mutex_unlock(&node.lock);
  return e;
}

static endpoint_spec describe(const char *prefix, const char *name, const char *suffix, const char *type, const char *part) {
  char package[80], folder[16], own[120];
  if (sscanf(type, "%79[^/]/%15[^/]/%119s", package, folder, own) != 3) fail("%s is not PACKAGE/FOLDER/NAME", type);
  endpoint_spec spec = {.qos = default_qos};
  snprintf(spec.topic, sizeof spec.topic, "%s%s%s", prefix, name, suffix);
  snprintf(spec.type, sizeof spec.type, "%s::%s::dds_::%s%s_", package, folder, own, part);
  return spec;
}

void node_start(const settings *chosen, const char *name, bool humble) {
  const char *last = strrchr(name, '/');
  if (last == NULL) fail("a node's name starts with /");
  node.humble = humble;
  node.space = last == name ? "/" : strndup(name, last - name);
  node.name = strdup(last + 1);
  vendor_join(chosen, node.guid);

  endpoint_spec spec = describe("", "ros_discovery_info", "", "rmw_dds_common/msg/ParticipantEntitiesInfo", "");
  spec.shape = humble ? layout_Graph24 : layout_Graph16;
  spec.hash = humble ? NULL : "RIHS01_91a0593bacdcc50ea9bdcf849a938b128412cc1ea821245c663bcd26f83c295e";
  spec.qos = latched_qos;
  node.graph_writer = vendor_writer(&spec);
  spec.qos.depth = KEEP_ALL;
  node.graph_reader = vendor_reader(&spec);
  announce();
}

static endpoint_spec describe_topic(const char *name, const char *type, const char *hash, layout shape, profile qos) {
  endpoint_spec spec = describe("rt", name, "", type, "");
  spec.hash = node.humble ? NULL : hash;
  spec.shape = shape;
  spec.qos = qos;
  return spec;
}

endpoint *node_publisher(const char *name, const char *type, const char *hash, layout shape, profile qos) {
  endpoint_spec spec = describe_topic(name, type, hash, shape, qos);
  return enter(&node.writers, vendor_writer(&spec));
}

endpoint *node_subscription(const char *name, const char *type, const char *hash, layout shape, profile qos) {
  endpoint_spec spec = describe_topic(name, type, hash, shape, qos);
  return enter(&node.readers, vendor_reader(&spec));
}

channel node_service(const char *name, const char *type, layout request, layout reply, bool server) {
  endpoint_spec requests = describe("rq", name, "Request", type, "_Request");
  endpoint_spec replies = describe("rr", name, "Reply", type, "_Response");
  requests.shape = request;
  replies.shape = reply;
  channel c = server ? vendor_channel(&requests, &replies, true) : vendor_channel(&replies, &requests, false);
  enter(&node.readers, c.reader);
  enter(&node.writers, c.writer);
  return c;
}

typedef struct {
  char text[2 * GUID_SIZE + 1];
} spelled;

static spelled spell(const uint8_t *guid) {
  spelled s;
  for (int i = 0; i < GUID_SIZE; i++) sprintf(s.text + 2 * i, "%02x", guid[i]);
  return s;
}

void report_participant(const uint8_t *guid, const char *user_data) {
  say("participant %s %s", spell(guid).text, user_data);
}

void report_endpoint(const uint8_t *guid, bool writer, const char *topic, const char *type, profile qos, const char *user_data) {
  say("%s %s %s %s %s %s %s", writer ? "writer" : "reader", spell(guid).text, topic, type,
      qos.reliable ? "reliable" : "best_effort", qos.latched ? "transient_local" : "volatile", user_data);
}

void report_gone(const uint8_t *guid) { say("gone %s", spell(guid).text); }

#define PRINT_NODES(N)                                                                                        \
  static void print_nodes##N(const Graph##N *graph) {                                                         \
    flockfile(stdout);                                                                                        \
    for (const Node##N *n = graph->nodes._buffer; n < graph->nodes._buffer + graph->nodes._length; n++) {     \
      printf("node %s/%s of %s reads", strcmp(n->space, "/") == 0 ? "" : n->space, n->name,                   \
             spell(graph->participant.data).text);                                                            \
      for (uint32_t i = 0; i < n->readers._length; i++) printf(" %s", spell(n->readers._buffer[i].data).text); \
      printf(" writes");                                                                                      \
      for (uint32_t i = 0; i < n->writers._length; i++) printf(" %s", spell(n->writers._buffer[i].data).text); \
      say(";");                                                                                               \
    }                                                                                                         \
    funlockfile(stdout);                                                                                      \
  }
PRINT_NODES(16)
PRINT_NODES(24)

void show_graph(const role *r) {
  (void)r;
  vendor_watch();
  Graph16 narrow = {0};
  Graph24 wide = {0};
  for (;; pause_ms(0)) {
    if (node.humble && vendor_take(node.graph_reader, &wide, GLANCE_MS)) print_nodes24(&wide);
    if (!node.humble && vendor_take(node.graph_reader, &narrow, GLANCE_MS)) print_nodes16(&narrow);
  }
}
