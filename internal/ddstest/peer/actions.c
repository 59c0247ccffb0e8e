// The roles of an action that counts out Fibonacci's numbers, with the exchanges of rcl_action.

#include <sys/random.h>
#include <time.h>

#include "peer.h"

enum { UNKNOWN, ACCEPTED, EXECUTING, CANCELING, SUCCEEDED, CANCELED, ABORTED };
static const char *const status_names[] = {"unknown", "accepted", "executing", "canceling", "succeeded", "canceled", "aborted"};
enum { CANCEL_AGREED, CANCEL_REJECTED, CANCEL_UNKNOWN_GOAL, CANCEL_GOAL_ENDED };
enum { ID_SIZE = 16, MAX_GOALS = 64, UNLUCKY = 13 };

typedef struct {
  channel goals, cancels, results;
  endpoint *feedback, *status;
} action;

static const char *join(char out[256], const char *a, const char *b) {
  snprintf(out, 256, "%s%s", a, b);
  return out;
}

static action open_action(const role *r, bool server) {
  const char *type = text_option(r, "type", "example_interfaces/action/Fibonacci");
  char n[256], t[256];
  action a;
  a.goals = node_service(join(n, r->name, "/_action/send_goal"), join(t, type, "_SendGoal"), layout_GoalRequest, layout_GoalReply, server);
  a.cancels = node_service(join(n, r->name, "/_action/cancel_goal"), "action_msgs/srv/CancelGoal", layout_CancelRequest, layout_CancelReply, server);
  a.results = node_service(join(n, r->name, "/_action/get_result"), join(t, type, "_GetResult"), layout_ResultRequest, layout_ResultReply, server);
  __typeof__(&node_publisher) open_topic = server ? node_publisher : node_subscription;
  a.feedback = open_topic(join(n, r->name, "/_action/feedback"), join(t, type, "_FeedbackMessage"), NULL, layout_Feedback, default_qos);
  a.status = open_topic(join(n, r->name, "/_action/status"), "action_msgs/msg/GoalStatusArray", NULL, layout_Statuses, latched_qos);
  return a;
}

typedef struct {
  int32_t order, *numbers;
  uint32_t length;
  bool result_wanted;
  call_id result_call;
} work;

typedef struct {
  const char *name;
  action ends;
  GoalStatus goals[MAX_GOALS];
  work works[MAX_GOALS];
  uint32_t count;
} server;

static void reply(server *s, channel c, const call_id *id, const void *answer) {
  if (!vendor_reply(c, id, answer)) say("%s: found no reader for a reply", s->name);
}

static void set_status(server *s, uint32_t i, int8_t status) {
  s->goals[i].status = status;
  vendor_write(s->ends.status, &(Statuses){SEQUENCE(s->goals, s->count)});
  say("%s: goal %d is %s", s->name, s->works[i].order, status_names[status]);
}

static void take_goal(server *s) {
  GoalRequest request = {0};
  call_id id;
  if (!vendor_take_request(s->ends.goals, &request, &id, 2)) return;
  GoalReply answer = {.accepted = request.order >= 0 && s->count < MAX_GOALS, .stamp.sec = time(NULL)};
  reply(s, s->ends.goals, &id, &answer);
  if (!answer.accepted) return;
  uint32_t i = s->count++;
  memcpy(s->goals[i].info.id, request.id, ID_SIZE);
  s->goals[i].info.stamp = answer.stamp;
  s->works[i].order = request.order;
  set_status(s, i, ACCEPTED);
  set_status(s, i, EXECUTING);
}

static int find_goal(server *s, const uint8_t *id) {
  for (uint32_t i = 0; i < s->count; i++) {
    if (memcmp(s->goals[i].info.id, id, ID_SIZE) == 0) return i;
  }
  return -1;
}

static void take_cancel(server *s) {
  CancelRequest request = {0};
  call_id id;
  if (!vendor_take_request(s->ends.cancels, &request, &id, 0)) return;
  int i = find_goal(s, request.info.id);
  CancelReply answer = {.code = i < 0 ? CANCEL_UNKNOWN_GOAL : CANCEL_GOAL_ENDED};
  if (i >= 0 && s->goals[i].status == EXECUTING) {
    set_status(s, i, CANCELING);
    answer = (CancelReply){CANCEL_AGREED, SEQUENCE(&s->goals[i].info, 1)};
  }
  reply(s, s->ends.cancels, &id, &answer);
}

static void give_results(server *s) {
  ResultRequest request = {0};
  call_id id;
  if (vendor_take_request(s->ends.results, &request, &id, 0)) {
    int i = find_goal(s, request.id);
    if (i < 0) {
      reply(s, s->ends.results, &id, &(ResultReply){.status = UNKNOWN});
    } else {
      s->works[i].result_wanted = true;
      s->works[i].result_call = id;
    }
  }
  for (uint32_t i = 0; i < s->count; i++) {
    work *w = &s->works[i];
    if (!w->result_wanted || s->goals[i].status < SUCCEEDED) continue;
    w->result_wanted = false;
    reply(s, s->ends.results, &w->result_call, &(ResultReply){s->goals[i].status, SEQUENCE(w->numbers, w->length)});
  }
}

static void advance(server *s, uint32_t i) {
  work *w = &s->works[i];
  if (s->goals[i].status == CANCELING) set_status(s, i, CANCELED);
  if (s->goals[i].status != EXECUTING) return;
  if (w->order == UNLUCKY || w->length == (uint32_t)w->order) {
    set_status(s, i, w->order == UNLUCKY ? ABORTED : SUCCEEDED);
    return;
  }
  uint32_t n = w->length++;
  w->numbers = realloc(w->numbers, w->length * sizeof *w->numbers);
  w->numbers[n] = n < 2 ? n : (uint32_t)w->numbers[n - 1] + (uint32_t)w->numbers[n - 2];
  Feedback feedback = {.numbers = SEQUENCE(w->numbers, w->length)};
  memcpy(feedback.id, s->goals[i].info.id, ID_SIZE);
  vendor_write(s->ends.feedback, &feedback);
}

// act NAME: adds a number to each goal every=20 ms, until it has as many as its order. It rejects a negative order,
// and aborts 13.
void serve_goals(const role *r) {
  server s = {.name = r->name, .ends = open_action(r, true)};
  int64_t every = number_option(r, "every", 20) * 1000000;
  for (int64_t next = 0;; pause_ms(0)) {
    take_goal(&s);
    take_cancel(&s);
    give_results(&s);
    if (now_ns() < next) continue;
    next = now_ns() + every;
    for (uint32_t i = 0; i < s.count; i++) advance(&s, i);
  }
}

static void print_numbers(const char *name, const char *what, const int32_t *numbers, uint32_t length) {
  flockfile(stdout);
  printf("%s: %s [", name, what);
  for (uint32_t i = 0; i < length && i < 20; i++) printf(i == 0 ? "%d" : " %d", numbers[i]);
  say("]");
  funlockfile(stdout);
}

static const char *status_name(int8_t status) { return status >= 0 && status <= ABORTED ? status_names[status] : "invalid"; }

typedef struct {
  const char *name;
  action ends;
  uint8_t id[ID_SIZE];
  long feedbacks;
  int8_t status;
  Feedback feedback;
  Statuses statuses;
} client;

static void listen_once(client *c) {
  if (vendor_take(c->ends.feedback, &c->feedback, 2) && memcmp(c->feedback.id, c->id, ID_SIZE) == 0) {
    print_numbers(c->name, "feedback", c->feedback.numbers._buffer, c->feedback.numbers._length);
    c->feedbacks++;
  }
  if (vendor_take(c->ends.status, &c->statuses, 0)) {
    for (uint32_t i = 0; i < c->statuses.list._length; i++) {
      GoalStatus *s = &c->statuses.list._buffer[i];
      if (memcmp(s->info.id, c->id, ID_SIZE) != 0 || s->status == c->status) continue;
      c->status = s->status;
      say("%s: status %s", c->name, status_name(c->status));
    }
  }
  pause_ms(0);
}

static void cancel(client *c) {
  CancelRequest request = {0};
  memcpy(request.info.id, c->id, ID_SIZE);
  vendor_request(c->ends.cancels, &request);
  CancelReply answer = {0};
  int64_t number;
  while (!vendor_take_reply(c->ends.cancels, &answer, &number, 0)) listen_once(c);
  say("%s: cancel gave code %d for %u goals", c->name, answer.code, answer.canceling._length);
}

// goal NAME: sends order=5. With cancel=N it cancels after N feedbacks. With late=1 it asks for the result only once
// the status says that the goal has ended.
void send_goal(const role *r) {
  client c = {.name = r->name, .ends = open_action(r, false)};
  action *a = &c.ends;
  while (!vendor_available(a->goals) || !vendor_available(a->cancels) || !vendor_available(a->results) ||
         vendor_matched(a->feedback) == 0 || vendor_matched(a->status) == 0) {
    pause_ms(2);
  }
  if (getrandom(c.id, ID_SIZE, 0) != ID_SIZE) fail("cannot make up a goal's id");
  GoalRequest goal = {.order = number_option(r, "order", 5)};
  memcpy(goal.id, c.id, ID_SIZE);
  vendor_request(a->goals, &goal);
  GoalReply answer = {0};
  int64_t number;
  while (!vendor_take_reply(a->goals, &answer, &number, GLANCE_MS)) pause_ms(0);
  say("%s: %s", c.name, answer.accepted ? "accepted" : "rejected");
  if (!answer.accepted) return;

  while (number_option(r, "late", 0) && c.status < SUCCEEDED) listen_once(&c);
  ResultRequest request;
  memcpy(request.id, c.id, ID_SIZE);
  vendor_request(a->results, &request);
  long patience = number_option(r, "cancel", -1);
  while (c.feedbacks < patience) listen_once(&c);
  if (patience >= 0) cancel(&c);
  ResultReply result = {0};
  while (!vendor_take_reply(a->results, &result, &number, 0)) listen_once(&c);
  print_numbers(c.name, status_name(result.status), result.numbers._buffer, result.numbers._length);
}
