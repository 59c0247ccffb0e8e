// Cyclone DDS, used as rmw_cyclonedds uses it.

#include <dds/dds.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vendor.h"

#define PLAIN(T) [layout_##T] = {&T##_desc, sizeof(T)},
#define FRAMED(T) [layout_##T] = {&Framed##T##_desc, sizeof(T)},
static const struct {
  const dds_topic_descriptor_t *descriptor;
  size_t size;
} layouts[] = {MESSAGES(PLAIN) CALLS(FRAMED)};

// Every Framed… type starts like this.
typedef struct {
  uint64_t client;
  int64_t number;
  uint64_t body[8];
} frame;

struct endpoint {
  dds_entity_t entity, waitset;
  size_t size;
  bool writer;
};

enum { MAX_MATCHES = 64, MAX_TEXT = 256 };

static dds_entity_t participant;

static dds_return_t must(dds_return_t result, const char *what) {
  if (result < 0) fail("%s: %s", what, dds_strretcode(result));
  return result;
}

void vendor_join(const settings *s, uint8_t guid[GUID_SIZE]) {
  if (s->big_endian) fail("Cyclone writes only its machine's byte order");
  char *config;
  size_t size;
  FILE *text = open_memstream(&config, &size);
  if (!s->multicast) fputs("<General><AllowMulticast>false</AllowMulticast></General>", text);
  fputs("<Discovery>", text);
  if (!s->multicast || s->peer != NULL) {
    fputs("<ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>", text);
  }
  if (s->peer != NULL) fprintf(text, "<Peers><Peer address=\"%s\"/></Peers>", s->peer);
  if (s->lease_ms != 0) fprintf(text, "<LeaseDuration>%d ms</LeaseDuration>", s->lease_ms);
  fputs("</Discovery>", text);
  if (getenv("PEER_TRACE") != NULL) fputs("<Tracing><Category>trace</Category><OutputFile>stderr</OutputFile></Tracing>", text);
  fclose(text);
  must(dds_create_domain(s->domain, config), "domain");

  dds_qos_t *qos = dds_create_qos();
  static const char enclave[] = "enclave=/;";
  dds_qset_userdata(qos, enclave, strlen(enclave));
  participant = must(dds_create_participant(s->domain, qos, NULL), "participant");
  dds_delete_qos(qos);
  must(dds_get_guid(participant, (dds_guid_t *)guid), "guid");
}

void vendor_leave(void) { must(dds_delete(DDS_CYCLONEDDS_HANDLE), "leaving"); }

static endpoint *open_endpoint(const endpoint_spec *spec, bool writer, const char *identity) {
  const dds_topic_descriptor_t *known = layouts[spec->shape].descriptor;
  dds_topic_descriptor_t named = *known;
  named.m_typename = spec->type;
  dds_entity_t topic = must(dds_create_topic(participant, &named, spec->topic, NULL, NULL), spec->topic);

  dds_qos_t *qos = dds_create_qos();
  dds_history_kind_t history = spec->qos.depth == KEEP_ALL ? DDS_HISTORY_KEEP_ALL : DDS_HISTORY_KEEP_LAST;
  int32_t depth = spec->qos.depth == KEEP_ALL ? DDS_LENGTH_UNLIMITED : spec->qos.depth;
  dds_qset_writer_data_lifecycle(qos, false);
  dds_qset_history(qos, history, depth);
  dds_qset_reliability(qos, spec->qos.reliable ? DDS_RELIABILITY_RELIABLE : DDS_RELIABILITY_BEST_EFFORT, DDS_INFINITY);
  if (spec->qos.latched) {
    dds_qset_durability(qos, DDS_DURABILITY_TRANSIENT_LOCAL);
    dds_qset_durability_service(qos, 0, history, depth, DDS_LENGTH_UNLIMITED, DDS_LENGTH_UNLIMITED, DDS_LENGTH_UNLIMITED);
  }
  char user_data[MAX_TEXT];
  snprintf(user_data, sizeof user_data, spec->hash == NULL ? "%s" : "%stypehash=%s;", identity, spec->hash);
  dds_qset_userdata(qos, user_data, strlen(user_data));

  endpoint *e = calloc(1, sizeof *e);
  e->size = layouts[spec->shape].size;
  e->writer = writer;
  e->entity = must((writer ? dds_create_writer : dds_create_reader)(participant, topic, qos, NULL), spec->topic);
  dds_delete_qos(qos);
  if (!writer) {
    e->waitset = must(dds_create_waitset(participant), "waitset");
    must(dds_waitset_attach(e->waitset, dds_create_readcondition(e->entity, DDS_ANY_STATE), 0), "waitset");
  }
  return e;
}

endpoint *vendor_writer(const endpoint_spec *spec) { return open_endpoint(spec, true, ""); }

endpoint *vendor_reader(const endpoint_spec *spec) { return open_endpoint(spec, false, ""); }

void vendor_guid(endpoint *e, uint8_t guid[GUID_SIZE]) { must(dds_get_guid(e->entity, (dds_guid_t *)guid), "guid"); }

static int list_matches(endpoint *e, dds_instance_handle_t handles[MAX_MATCHES]) {
  int count = must((e->writer ? dds_get_matched_subscriptions : dds_get_matched_publications)(e->entity, handles, MAX_MATCHES), "matches");
  return count < MAX_MATCHES ? count : MAX_MATCHES;
}

int vendor_matched(endpoint *e) {
  dds_instance_handle_t handles[MAX_MATCHES];
  return list_matches(e, handles);
}

bool vendor_write(endpoint *e, const void *message) { return dds_write(e->entity, message) >= 0; }

bool vendor_acknowledged(endpoint *e, int wait_ms) { return dds_wait_for_acks(e->entity, DDS_MSECS(wait_ms)) == DDS_RETCODE_OK; }

static bool take(endpoint *e, void *message, dds_sample_info_t *info, int wait_ms) {
  if (wait_ms > 0) dds_waitset_wait(e->waitset, NULL, 0, DDS_MSECS(wait_ms));
  while (must(dds_take(e->entity, &message, info, 1, 1), "take") == 1) {
    if (info->valid_data) return true;
  }
  return false;
}

bool vendor_take(endpoint *e, void *message, int wait_ms) {
  dds_sample_info_t info;
  return take(e, message, &info, wait_ms);
}

// Both endpoints of a client or a server carry one id, by which the other side tells that they belong together.
channel vendor_channel(const endpoint_spec *reader, const endpoint_spec *writer, bool server) {
  static atomic_uint channels;
  dds_guid_t id;
  must(dds_get_guid(participant, &id), "guid");
  uint32_t number = ++channels;
  for (int i = 0; i < 4; i++) id.v[12 + i] = number >> (24 - 8 * i);
  char identity[MAX_TEXT];
  int length = sprintf(identity, "%s=%2x", server ? "serviceid" : "clientid", id.v[0]);
  for (int i = 1; i < GUID_SIZE; i++) length += sprintf(identity + length, ".%x", id.v[i]);
  strcat(identity, ";");
  channel c;
  c.writer = open_endpoint(writer, true, identity);
  c.reader = open_endpoint(reader, false, identity);
  return c;
}

static void copy_user_data(const dds_qos_t *qos, char text[MAX_TEXT]) {
  void *data = NULL;
  size_t size = 0;
  dds_qget_userdata(qos, &data, &size);
  snprintf(text, MAX_TEXT, "%.*s", (int)size, data == NULL ? "" : (char *)data);
  dds_free(data);
}

// identify gives "KEY=ID" from the user data of an endpoint that e has matched, or "". It fails if the match is gone.
static bool identify(endpoint *e, dds_instance_handle_t match, const char *key, char id[MAX_TEXT]) {
  dds_builtintopic_endpoint_t *other = (e->writer ? dds_get_matched_subscription_data : dds_get_matched_publication_data)(e->entity, match);
  if (other == NULL) return false;
  char text[MAX_TEXT];
  copy_user_data(other->qos, text);
  dds_builtintopic_free_endpoint(other);
  const char *found = strstr(text, key);
  snprintf(id, MAX_TEXT, "%.*s", found == NULL ? 0 : (int)strcspn(found, ";"), found == NULL ? "" : found);
  return true;
}

static bool has_match(endpoint *e, const char *key, const char *wanted) {
  dds_instance_handle_t handles[MAX_MATCHES];
  char id[MAX_TEXT];
  for (int i = list_matches(e, handles) - 1; i >= 0; i--) {
    if (identify(e, handles[i], key, id) && strcmp(id, wanted) == 0) return true;
  }
  return false;
}

bool vendor_available(channel c) {
  dds_instance_handle_t readers[MAX_MATCHES];
  int count = list_matches(c.writer, readers);
  bool identified = false;
  char id[MAX_TEXT];
  for (int i = 0; i < count; i++) {
    if (!identify(c.writer, readers[i], "serviceid=", id) || id[0] == 0) continue;
    if (has_match(c.reader, "serviceid=", id)) return true;
    identified = true;
  }
  return !identified && count > 0 && vendor_matched(c.reader) > 0;
}

static uint64_t client_of(channel c) {
  dds_instance_handle_t handle;
  must(dds_get_instance_handle(c.writer->entity, &handle), "handle");
  return handle;
}

static void write_frame(endpoint *e, uint64_t client, int64_t number, const void *body) {
  frame f = {.client = client, .number = number};
  memcpy(f.body, body, e->size);
  must(dds_write(e->entity, &f), "write");
}

static bool take_frame(endpoint *e, frame *f, void *body, dds_sample_info_t *info, int wait_ms) {
  memcpy(f->body, body, e->size);
  bool taken = take(e, f, info, wait_ms);
  memcpy(body, f->body, e->size);
  return taken;
}

int64_t vendor_request(channel c, const void *request) {
  static atomic_uint requests;
  int64_t number = ++requests;
  write_frame(c.writer, client_of(c), number, request);
  return number;
}

bool vendor_take_reply(channel c, void *reply, int64_t *number, int wait_ms) {
  frame f;
  dds_sample_info_t info;
  for (; take_frame(c.reader, &f, reply, &info, wait_ms); wait_ms = 0) {
    *number = f.number;
    if (f.client == client_of(c)) return true;
  }
  return false;
}

bool vendor_take_request(channel c, void *request, call_id *id, int wait_ms) {
  frame f;
  dds_sample_info_t info;
  if (!take_frame(c.reader, &f, request, &info, wait_ms)) return false;
  memcpy(id->client, &f.client, 8);
  memcpy(id->client + 8, &info.publication_handle, 8);
  id->number = f.number;
  return true;
}

bool vendor_reply(channel c, const call_id *id, const void *reply) {
  uint64_t client;
  dds_instance_handle_t writer;
  memcpy(&client, id->client, 8);
  memcpy(&writer, id->client + 8, 8);
  char wanted[MAX_TEXT];
  for (int waited = 0; waited <= 100 && identify(c.reader, writer, "clientid=", wanted); waited += 10) {
    if (wanted[0] == 0 || has_match(c.writer, "clientid=", wanted)) {
      write_frame(c.writer, client, id->number, reply);
      return true;
    }
    dds_sleepfor(DDS_MSECS(10));
  }
  return false;
}

static void report(dds_entity_t builtin, const void *sample) {
  char user_data[MAX_TEXT];
  if (builtin == DDS_BUILTIN_TOPIC_DCPSPARTICIPANT) {
    const dds_builtintopic_participant_t *p = sample;
    copy_user_data(p->qos, user_data);
    report_participant(p->key.v, user_data);
    return;
  }
  const dds_builtintopic_endpoint_t *e = sample;
  dds_reliability_kind_t reliability = DDS_RELIABILITY_BEST_EFFORT;
  dds_durability_kind_t durability = DDS_DURABILITY_VOLATILE;
  dds_qget_reliability(e->qos, &reliability, NULL);
  dds_qget_durability(e->qos, &durability);
  copy_user_data(e->qos, user_data);
  profile qos = {.reliable = reliability == DDS_RELIABILITY_RELIABLE, .latched = durability == DDS_DURABILITY_TRANSIENT_LOCAL};
  report_endpoint(e->key.v, builtin == DDS_BUILTIN_TOPIC_DCPSPUBLICATION, e->topic_name, e->type_name, qos, user_data);
}

static void discovered(dds_entity_t reader, void *builtin) {
  dds_sample_info_t info;
  for (void *sample = NULL; dds_take(reader, &sample, &info, 1, 1) == 1; sample = NULL) {
    if (info.valid_data) report((intptr_t)builtin, sample);
    if (info.instance_state != DDS_IST_ALIVE) report_gone(((dds_guid_t *)sample)->v);
    dds_return_loan(reader, &sample, 1);
  }
}

void vendor_watch(void) {
  const dds_entity_t builtins[] = {DDS_BUILTIN_TOPIC_DCPSPARTICIPANT, DDS_BUILTIN_TOPIC_DCPSPUBLICATION, DDS_BUILTIN_TOPIC_DCPSSUBSCRIPTION};
  for (int i = 0; i < 3; i++) {
    void *builtin = (void *)(intptr_t)builtins[i];
    dds_listener_t *listener = dds_create_listener(builtin);
    dds_lset_data_available(listener, discovered);
    discovered(must(dds_create_reader(participant, builtins[i], NULL, listener), "discovery"), builtin);
    dds_delete_listener(listener);
  }
}
