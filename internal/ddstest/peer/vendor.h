// What a peer needs of a DDS implementation: the part of ROS 2's rmw layer that shows on the wire.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MESSAGES(X) \
  X(Number) X(Text) X(Twist) X(Transforms) X(Image) X(Scan) X(Odometry) X(Statuses) X(Feedback) X(Graph16) X(Graph24)
#define CALLS(X) \
  X(AddRequest) X(AddReply) X(GoalRequest) X(GoalReply) X(ResultRequest) X(ResultReply) X(CancelRequest) X(CancelReply)

#define LAYOUT(T) layout_##T,
typedef enum { MESSAGES(LAYOUT) CALLS(LAYOUT) } layout;

enum { GUID_SIZE = 16, KEEP_ALL = 0 };

typedef struct {
  int domain;
  bool multicast;
  const char *peer;  // a host to look for by unicast, or NULL
  int lease_ms;      // 0 leaves the vendor's own
  int heartbeat_ms;  // likewise; only Fast DDS's is long enough to matter
  bool big_endian;   // only Fast DDS
} settings;

typedef struct {
  bool reliable, latched;
  int depth;
} profile;

typedef struct {
  char topic[256], type[256];
  const char *hash;  // or NULL
  layout shape;
  profile qos;
} endpoint_spec;

typedef struct endpoint endpoint;

// The two endpoints of a service's client or server.
typedef struct {
  endpoint *reader, *writer;
} channel;

// What a server keeps of a request in order to answer it.
typedef struct {
  uint8_t client[GUID_SIZE];
  int64_t number;
} call_id;

void vendor_join(const settings *, uint8_t guid[GUID_SIZE]);
void vendor_leave(void);
// vendor_watch has report_* called for all that has been discovered, and all that will be.
void vendor_watch(void);

endpoint *vendor_writer(const endpoint_spec *);
endpoint *vendor_reader(const endpoint_spec *);
void vendor_guid(endpoint *, uint8_t guid[GUID_SIZE]);
int vendor_matched(endpoint *);
bool vendor_write(endpoint *, const void *message);
bool vendor_acknowledged(endpoint *, int wait_ms);
// A message is zeroed before its first take, and keeps its buffers for the next.
bool vendor_take(endpoint *, void *message, int wait_ms);

channel vendor_channel(const endpoint_spec *reader, const endpoint_spec *writer, bool server);
bool vendor_available(channel);
int64_t vendor_request(channel, const void *request);
bool vendor_take_reply(channel, void *reply, int64_t *number, int wait_ms);
bool vendor_take_request(channel, void *request, call_id *, int wait_ms);
// vendor_reply fails where the client's reader is not matched within 100 ms.
bool vendor_reply(channel, const call_id *, const void *reply);

// The vendors' code calls these.
void report_participant(const uint8_t *guid, const char *user_data);
void report_endpoint(const uint8_t *guid, bool writer, const char *topic, const char *type, profile, const char *user_data);
void report_gone(const uint8_t *guid);
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void fail(const char *format, ...) __attribute__((format(printf, 1, 2), noreturn));

#ifdef __cplusplus
}
#endif
