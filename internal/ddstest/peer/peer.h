// A peer plays roles, each in a thread of its own, and prints a line for whatever happens.
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vendor.h"

// A role is the words "VERB NAME KEY=VALUE…".
typedef struct {
  char *words[24];
  int count;
  const char *name;
} role;

const char *text_option(const role *, const char *key, const char *otherwise);
long number_option(const role *, const char *key, long otherwise);

// No wait lasts longer than this without a call of pause_ms, which ends the role's thread once the peer is leaving.
enum { GLANCE_MS = 50 };
void pause_ms(long);
int64_t now_ns(void);

void refuse_open_networks(void);

extern const profile default_qos, latched_qos;
void node_start(const settings *, const char *name, bool humble);
// These take ROS's names, such as /scan and sensor_msgs/msg/LaserScan.
endpoint *node_publisher(const char *name, const char *type, const char *hash, layout, profile);
endpoint *node_subscription(const char *name, const char *type, const char *hash, layout, profile);
channel node_service(const char *name, const char *type, layout request, layout reply, bool server);

// A kind is a message that topics can carry.
typedef struct {
  const char *name, *type, *hash;
  layout shape;
  void (*fill)(void *message, long n, const role *);  // or NULL
  void (*print)(const char *topic, const void *message);
} kind;

typedef union {
  Number number;
  Text text;
  Twist twist;
  Transforms transforms;
  Image image;
  Scan scan;
  Odometry odometry;
} message;

const kind *kind_of(const role *);

void publish(const role *), subscribe(const role *), echo(const role *), ping(const role *);
void serve(const role *), call(const role *), serve_goals(const role *), send_goal(const role *), show_graph(const role *);

#define SEQUENCE(buffer, length) {._maximum = (length), ._length = (length), ._buffer = (buffer)}
