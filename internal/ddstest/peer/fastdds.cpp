// Fast DDS, used as rmw_fastrtps uses it.

#include <fastrtps/utils/IPLocator.h>
#include <unistd.h>

#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/domain/DomainParticipantListener.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>

#include "coder.hpp"

using namespace eprosima::fastdds::dds;
using eprosima::fastcdr::Cdr;
using eprosima::fastcdr::FastBuffer;
using eprosima::fastrtps::Duration_t;
namespace rtps = eprosima::fastrtps::rtps;

struct endpoint : DataWriterListener {
  layout shape;
  DataWriter *writer = nullptr;
  DataReader *reader = nullptr;
  std::mutex lock;
  std::vector<rtps::GUID_t> readers;

  void on_publication_matched(DataWriter *, const PublicationMatchedStatus &status) override {
    std::lock_guard<std::mutex> held(lock);
    rtps::GUID_t guid = rtps::iHandle2GUID(status.last_subscription_handle);
    readers.erase(std::remove(readers.begin(), readers.end(), guid), readers.end());
    if (status.current_count_change > 0) readers.push_back(guid);
  }

  bool reaches(const rtps::GUID_t &guid) {
    std::lock_guard<std::mutex> held(lock);
    return std::find(readers.begin(), readers.end(), guid) != readers.end();
  }
};

namespace {

// Encoded is a type whose samples are strings that Fast CDR has written.
struct Encoded : TopicDataType {
  explicit Encoded(const char *name) {
    setName(name);
    m_typeSize = 64;
    auto_fill_type_object(false);
    auto_fill_type_information(false);
  }
  static std::string &bytes(void *data) { return *static_cast<std::string *>(data); }

  bool serialize(void *data, rtps::SerializedPayload_t *payload) override {
    payload->length = bytes(data).copy(reinterpret_cast<char *>(payload->data), payload->max_size);
    payload->encapsulation = bytes(data)[1] == 0 ? CDR_BE : CDR_LE;
    return payload->length == bytes(data).size();
  }
  bool deserialize(rtps::SerializedPayload_t *payload, void *data) override {
    bytes(data).assign(reinterpret_cast<char *>(payload->data), payload->length);
    return true;
  }
  std::function<uint32_t()> getSerializedSizeProvider(void *data) override {
    return [data] { return static_cast<uint32_t>(bytes(data).size()); };
  }
  void *createData() override { return new std::string; }
  void deleteData(void *data) override { delete &bytes(data); }
  bool getKey(void *, rtps::InstanceHandle_t *, bool) override { return false; }
};

struct Guid {
  uint8_t bytes[GUID_SIZE];
  explicit Guid(const rtps::GUID_t &guid) {
    memcpy(bytes, guid.guidPrefix.value, 12);
    memcpy(bytes + 12, guid.entityId.value, 4);
  }
};

std::string text_of(const UserDataQosPolicy &data) { return std::string(data.data_vec().begin(), data.data_vec().end()); }

// Discovery holds its reports back until they are wanted.
struct Discovery : DomainParticipantListener {
  std::mutex lock;
  bool watched = false;
  std::vector<std::function<void()>> held_back;

  void tell(std::function<void()> report) {
    std::lock_guard<std::mutex> held(lock);
    watched ? report() : held_back.push_back(report);
  }

  template <class Info>
  void tell_endpoint(const Info &info, bool writer, bool gone) {
    Guid guid(info.guid());
    std::string topic = info.topicName().c_str(), type = info.typeName().c_str(), data = text_of(info.m_qos.m_userData);
    profile qos = {info.m_qos.m_reliability.kind == RELIABLE_RELIABILITY_QOS, info.m_qos.m_durability.kind == TRANSIENT_LOCAL_DURABILITY_QOS, 0};
    tell([=] { gone ? report_gone(guid.bytes) : report_endpoint(guid.bytes, writer, topic.c_str(), type.c_str(), qos, data.c_str()); });
  }

  void on_participant_discovery(DomainParticipant *, rtps::ParticipantDiscoveryInfo &&found) override {
    Guid guid(found.info.m_guid);
    std::string data = text_of(found.info.m_userData);
    bool gone = found.status == found.REMOVED_PARTICIPANT || found.status == found.DROPPED_PARTICIPANT;
    tell([=] { gone ? report_gone(guid.bytes) : report_participant(guid.bytes, data.c_str()); });
  }
  void on_subscriber_discovery(DomainParticipant *, rtps::ReaderDiscoveryInfo &&found) override {
    tell_endpoint(found.info, false, found.status == found.REMOVED_READER);
  }
  void on_publisher_discovery(DomainParticipant *, rtps::WriterDiscoveryInfo &&found) override {
    tell_endpoint(found.info, true, found.status == found.REMOVED_WRITER);
  }
} discovery;

settings chosen;
DomainParticipant *participant;
Publisher *publisher;
Subscriber *subscriber;

Duration_t milliseconds(int ms) { return Duration_t(ms / 1000, ms % 1000 * 1000000u); }

std::vector<rtps::octet> octets(const std::string &text) { return {text.begin(), text.end()}; }

rtps::Locator_t locator(const char *address) {
  rtps::Locator_t made;
  rtps::IPLocator::setIPv4(made, address);
  return made;
}

Topic *topic_for(const endpoint_spec *spec) {
  static std::mutex lock;
  std::lock_guard<std::mutex> held(lock);
  if (TopicDescription *known = participant->lookup_topicdescription(spec->topic)) return static_cast<Topic *>(known);
  if (participant->find_type(spec->type).empty()) participant->register_type(TypeSupport(new Encoded(spec->type)));
  Topic *topic = participant->create_topic(spec->topic, spec->type, TOPIC_QOS_DEFAULT);
  if (topic == nullptr) fail("cannot make the topic %s", spec->topic);
  return topic;
}

template <class Qos>
Qos qos_for(const endpoint_spec *spec, Qos qos) {
  qos.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  qos.data_sharing().off();
  qos.reliability().kind = spec->qos.reliable ? RELIABLE_RELIABILITY_QOS : BEST_EFFORT_RELIABILITY_QOS;
  qos.durability().kind = spec->qos.latched ? TRANSIENT_LOCAL_DURABILITY_QOS : VOLATILE_DURABILITY_QOS;
  qos.history().kind = spec->qos.depth == KEEP_ALL ? KEEP_ALL_HISTORY_QOS : KEEP_LAST_HISTORY_QOS;
  qos.history().depth = std::max(spec->qos.depth, 1);
  if (spec->hash != nullptr) qos.user_data().data_vec(octets(std::string("typehash=") + spec->hash + ";"));
  return qos;
}

bool put(endpoint *e, const void *message, rtps::WriteParams &params) {
  FastBuffer buffer;
  Cdr cdr(buffer, chosen.big_endian ? Cdr::BIG_ENDIANNESS : Cdr::LITTLE_ENDIANNESS, Cdr::DDS_CDR);
  cdr.serialize_encapsulation();
  Coder{cdr, false}.code(e->shape, const_cast<void *>(message));
  std::string bytes(cdr.getBufferPointer(), cdr.getSerializedDataLength());
  return e->writer->write(&bytes, params);
}

bool take(endpoint *e, void *message, SampleInfo &info, int wait_ms) {
  if (wait_ms > 0) e->reader->wait_for_unread_message(milliseconds(wait_ms));
  for (std::string bytes; e->reader->take_next_sample(&bytes, &info) == ReturnCode_t::RETCODE_OK;) {
    if (!info.valid_data) continue;
    FastBuffer buffer(bytes.data(), bytes.size());
    Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
    try {
      cdr.read_encapsulation();
      Coder{cdr, true}.code(e->shape, message);
      return true;
    } catch (const std::exception &error) {
      fail("%s: a sample is malformed: %s", e->reader->get_topicdescription()->get_name().c_str(), error.what());
    }
  }
  return false;
}

}  // namespace

void vendor_join(const settings *s, uint8_t guid[GUID_SIZE]) {
  chosen = *s;
  DomainParticipantQos qos;
  qos.name("/");
  // rmw_fastrtps includes the terminator.
  qos.user_data().data_vec(octets(std::string("enclave=/;") + '\0'));
  auto &builtin = qos.wire_protocol().builtin;
  builtin.readerHistoryMemoryPolicy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  builtin.writerHistoryMemoryPolicy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
  if (s->lease_ms != 0) {
    builtin.discovery_config.leaseDuration = milliseconds(s->lease_ms);
    builtin.discovery_config.leaseDuration_announcementperiod = milliseconds(s->lease_ms / 5);
  }
  if (!s->multicast) {
    builtin.metatrafficUnicastLocatorList.push_back(rtps::Locator_t());
    builtin.initialPeersList.push_back(locator("127.0.0.1"));
  }
  if (s->peer != nullptr) builtin.initialPeersList.push_back(locator(s->peer));
  participant = DomainParticipantFactory::get_instance()->create_participant(s->domain, qos, &discovery, StatusMask::none());
  if (participant == nullptr) fail("cannot make a participant");
  publisher = participant->create_publisher(PUBLISHER_QOS_DEFAULT);
  subscriber = participant->create_subscriber(SUBSCRIBER_QOS_DEFAULT);
  memcpy(guid, Guid(participant->guid()).bytes, GUID_SIZE);
}

void vendor_leave() {
  participant->delete_contained_entities();
  DomainParticipantFactory::get_instance()->delete_participant(participant);
}

void vendor_watch() {
  std::lock_guard<std::mutex> held(discovery.lock);
  discovery.watched = true;
  for (auto &report : discovery.held_back) report();
}

endpoint *vendor_writer(const endpoint_spec *spec) {
  auto *e = new endpoint;
  e->shape = spec->shape;
  DataWriterQos qos = qos_for(spec, DATAWRITER_QOS_DEFAULT);
  if (chosen.heartbeat_ms != 0) qos.reliable_writer_qos().times.heartbeatPeriod = milliseconds(chosen.heartbeat_ms);
  e->writer = publisher->create_datawriter(topic_for(spec), qos, e);
  if (e->writer == nullptr) fail("cannot write %s", spec->topic);
  return e;
}

endpoint *vendor_reader(const endpoint_spec *spec) {
  auto *e = new endpoint;
  e->shape = spec->shape;
  e->reader = subscriber->create_datareader(topic_for(spec), qos_for(spec, DATAREADER_QOS_DEFAULT));
  if (e->reader == nullptr) fail("cannot read %s", spec->topic);
  return e;
}

void vendor_guid(endpoint *e, uint8_t guid[GUID_SIZE]) {
  memcpy(guid, Guid(e->writer != nullptr ? e->writer->guid() : e->reader->guid()).bytes, GUID_SIZE);
}

int vendor_matched(endpoint *e) {
  if (e->writer != nullptr) {
    std::lock_guard<std::mutex> held(e->lock);
    return e->readers.size();
  }
  SubscriptionMatchedStatus status;
  e->reader->get_subscription_matched_status(status);
  return status.current_count;
}

bool vendor_write(endpoint *e, const void *message) {
  rtps::WriteParams params;
  return put(e, message, params);
}

bool vendor_acknowledged(endpoint *e, int wait_ms) {
  return e->writer->wait_for_acknowledgments(milliseconds(wait_ms)) == ReturnCode_t::RETCODE_OK;
}

bool vendor_take(endpoint *e, void *message, int wait_ms) {
  SampleInfo info;
  return take(e, message, info, wait_ms);
}

channel vendor_channel(const endpoint_spec *reader, const endpoint_spec *writer, bool) {
  return {vendor_reader(reader), vendor_writer(writer)};
}

bool vendor_available(channel c) {
  int readers = vendor_matched(c.writer);
  return readers > 0 && readers == vendor_matched(c.reader);
}

// A request names the reader that is to get its reply.
int64_t vendor_request(channel c, const void *request) {
  rtps::WriteParams params;
  params.related_sample_identity().writer_guid() = c.reader->reader->guid();
  if (!put(c.writer, request, params)) fail("cannot write a request");
  return params.sample_identity().sequence_number().to64long();
}

bool vendor_take_reply(channel c, void *reply, int64_t *number, int wait_ms) {
  for (SampleInfo info; take(c.reader, reply, info, wait_ms); wait_ms = 0) {
    const rtps::GUID_t &client = info.related_sample_identity.writer_guid();
    *number = info.related_sample_identity.sequence_number().to64long();
    if (client == c.reader->reader->guid() || client == c.writer->writer->guid()) return true;
  }
  return false;
}

bool vendor_take_request(channel c, void *request, call_id *id, int wait_ms) {
  SampleInfo info;
  if (!take(c.reader, request, info, wait_ms)) return false;
  rtps::GUID_t client = info.related_sample_identity.writer_guid();
  if (client == rtps::GUID_t::unknown()) client = info.sample_identity.writer_guid();
  memcpy(id->client, Guid(client).bytes, GUID_SIZE);
  id->number = info.sample_identity.sequence_number().to64long();
  return true;
}

bool vendor_reply(channel c, const call_id *id, const void *reply) {
  rtps::WriteParams params;
  rtps::GUID_t &client = params.related_sample_identity().writer_guid();
  memcpy(client.guidPrefix.value, id->client, 12);
  memcpy(client.entityId.value, id->client + 12, 4);
  params.related_sample_identity().sequence_number() = rtps::SequenceNumber_t(id->number >> 32, static_cast<uint32_t>(id->number));
  bool is_reader = (client.entityId.value[3] & 0x04) != 0;
  for (int waited = 0; is_reader && !c.writer->reaches(client); waited++) {
    if (waited == 100) return false;
    usleep(1000);
  }
  return put(c.writer, reply, params);
}
