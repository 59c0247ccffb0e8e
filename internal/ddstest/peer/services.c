// The roles of a service that adds two numbers. Like ROS's own, a client never repeats a request.

#include <inttypes.h>

#include "peer.h"

static channel open_service(const role *r, bool server) {
  const char *type = text_option(r, "type", "example_interfaces/srv/AddTwoInts");
  return node_service(r->name, type, layout_AddRequest, layout_AddReply, server);
}

// serve NAME
void serve(const role *r) {
  channel server = open_service(r, true);
  for (;; pause_ms(0)) {
    AddRequest request = {0};
    call_id id;
    if (!vendor_take_request(server, &request, &id, GLANCE_MS)) continue;
    AddReply reply = {request.a + request.b};
    bool sent = vendor_reply(server, &id, &reply);
    say("%s: %s %" PRId64 " + %" PRId64, r->name, sent ? "served" : "found no reader for", request.a, request.b);
  }
}

// call NAME: waits for the server, and asks count=1 times for a=1 + b=2, with a greater by one each time.
void call(const role *r) {
  channel client = open_service(r, false);
  while (!vendor_available(client)) pause_ms(2);
  say("%s: available", r->name);
  AddRequest request = {number_option(r, "a", 1), number_option(r, "b", 2)};
  for (long left = number_option(r, "count", 1); left > 0; left--) {
    int64_t asked = vendor_request(client, &request), answered;
    AddReply reply = {0};
    while (!vendor_take_reply(client, &reply, &answered, GLANCE_MS)) pause_ms(0);
    if (answered != asked) fail("%s: the reply to call %" PRId64 " is for call %" PRId64, r->name, asked, answered);
    say("%s: %" PRId64 " + %" PRId64 " = %" PRId64, r->name, request.a, request.b, reply.sum);
    request.a++;
  }
}
