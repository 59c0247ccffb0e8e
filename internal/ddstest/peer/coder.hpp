// The messages in Fast CDR's encoding. One list of fields serves both directions.
#pragma once

#include <fastcdr/Cdr.h>

#include <cstdlib>
#include <cstring>
#include <type_traits>

#include "vendor.h"

struct Coder {
  eprosima::fastcdr::Cdr &cdr;
  bool reading;

  void code(layout shape, void *message) {
#define CASE(T) case layout_##T: return item(*static_cast<T *>(message));
    switch (shape) { MESSAGES(CASE) CALLS(CASE) }
  }

 private:
  template <class... T>
  void items(T &...values) { (item(values), ...); }

  template <class T>
  void array(T *first, size_t count) {
    if constexpr (!std::is_arithmetic_v<T>) {
      for (size_t i = 0; i < count; i++) item(first[i]);
    } else if (reading) {
      cdr.deserializeArray(first, count);
    } else {
      cdr.serializeArray(first, count);
    }
  }

  template <class T>
  std::enable_if_t<std::is_arithmetic_v<T>> item(T &value) { array(&value, 1); }

  template <class T, size_t N>
  void item(T (&values)[N]) { array(values, N); }

  void item(char *&text) {
    if (!reading) {
      cdr.serialize(static_cast<const char *>(text));
      return;
    }
    std::string read;
    cdr.deserialize(read);
    free(text);
    text = strdup(read.c_str());
  }

  template <class Sequence>
  auto item(Sequence &s) -> decltype(void(s._buffer)) {
    item(s._length);
    if (reading && s._length > s._maximum) {
      free(s._buffer);
      s._buffer = static_cast<decltype(s._buffer)>(calloc(s._length, sizeof *s._buffer));
      if (s._buffer == nullptr) fail("a sequence claims %u elements", s._length);
      s._maximum = s._length;
    }
    array(s._buffer, s._length);
  }

  void item(Time &m) { items(m.sec, m.nanosec); }
  void item(Header &m) { items(m.stamp, m.frame_id); }
  void item(Vector3 &m) { items(m.x, m.y, m.z); }
  void item(Quaternion &m) { items(m.x, m.y, m.z, m.w); }
  void item(Pose &m) { items(m.position, m.orientation); }
  void item(Transform &m) { items(m.header, m.child_frame_id, m.pose); }
  void item(Number &m) { items(m.data); }
  void item(Text &m) { items(m.data); }
  void item(Twist &m) { items(m.linear, m.angular); }
  void item(Transforms &m) { items(m.list); }
  void item(Image &m) { items(m.header, m.height, m.width, m.encoding, m.is_bigendian, m.step, m.data); }
  void item(Scan &m) {
    items(m.header, m.angle_min, m.angle_max, m.angle_increment, m.time_increment, m.scan_time, m.range_min, m.range_max,
          m.ranges, m.intensities);
  }
  void item(Odometry &m) { items(m.header, m.child_frame_id, m.pose, m.pose_covariance, m.twist, m.twist_covariance); }
  void item(AddRequest &m) { items(m.a, m.b); }
  void item(AddReply &m) { items(m.sum); }
  void item(GoalInfo &m) { items(m.id, m.stamp); }
  void item(GoalStatus &m) { items(m.info, m.status); }
  void item(Statuses &m) { items(m.list); }
  void item(Feedback &m) { items(m.id, m.numbers); }
  void item(GoalRequest &m) { items(m.id, m.order); }
  void item(GoalReply &m) { items(m.accepted, m.stamp); }
  void item(ResultRequest &m) { items(m.id); }
  void item(ResultReply &m) { items(m.status, m.numbers); }
  void item(CancelRequest &m) { items(m.info); }
  void item(CancelReply &m) { items(m.code, m.canceling); }
  void item(Gid16 &m) { items(m.data); }
  void item(Gid24 &m) { items(m.data); }
  void item(Node16 &m) { items(m.space, m.name, m.readers, m.writers); }
  void item(Node24 &m) { items(m.space, m.name, m.readers, m.writers); }
  void item(Graph16 &m) { items(m.participant, m.nodes); }
  void item(Graph24 &m) { items(m.participant, m.nodes); }
};
