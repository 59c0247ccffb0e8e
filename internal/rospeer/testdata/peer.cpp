// Reads commands from standard input. Times are in nanoseconds, and a transform is x y z qx qy qz qw.
//
//   new KEEP                                  starts an empty tree
//   add PARENT CHILD STAMP STATIC TRANSFORM
//   lookup TARGET SOURCE STAMP                prints "ok STAMP TRANSFORM", or the kind of failure
//   bench COUNT                               prints the nanoseconds of a look-up over six links
//   urdf                                      reads the rest as a URDF, and prints the robot and its joints
#include <chrono>
#include <iostream>
#include <memory>

#include <tf2/LinearMath/Quaternion.h>
#include <tf2/buffer_core.h>
#include <tf2/exceptions.h>

template <class... Words> void print(const Words &...words) { ((std::cout << words << ' '), ...); }

ros::Time stampOf(uint64_t nanos) { return ros::Time().fromNSec(nanos); }

void add(tf2::BufferCore &tree) {
  geometry_msgs::TransformStamped m;
  auto &p = m.transform.translation;
  auto &q = m.transform.rotation;
  uint64_t stamp;
  bool isStatic;
  std::cin >> m.header.frame_id >> m.child_frame_id >> stamp >> std::boolalpha >> isStatic;
  std::cin >> p.x >> p.y >> p.z >> q.x >> q.y >> q.z >> q.w;
  m.header.stamp = stampOf(stamp);
  tree.setTransform(m, "peer", isStatic);
}

void lookup(const tf2::BufferCore &tree) {
  std::string target, source;
  uint64_t stamp;
  std::cin >> target >> source >> stamp;
  try {
    auto m = tree.lookupTransform(target, source, stampOf(stamp));
    auto &p = m.transform.translation;
    auto &q = m.transform.rotation;
    print("ok", m.header.stamp.toNSec(), p.x, p.y, p.z, q.x, q.y, q.z, q.w);
  } catch (const tf2::LookupException &) {
    print("unknown");
  } catch (const tf2::ConnectivityException &) {
    print("unconnected");
  } catch (const tf2::ExtrapolationException &) {
    print("extrapolation");
  }
  std::cout << '\n';
}

// The same work as frametree's BenchmarkLookup.
void bench() {
  tf2::BufferCore tree(ros::Duration(10));
  for (uint64_t i = 0; i <= 1000; i++) {
    for (int link = 0; link < 6; link++) {
      tf2::Quaternion q;
      q.setRPY(0.1 * link, 0.2, 0.01 * i);
      geometry_msgs::TransformStamped m;
      m.header.stamp = stampOf(1000000000 + i * 10000000);
      m.header.frame_id = "link" + std::to_string(link);
      m.child_frame_id = "link" + std::to_string(link + 1);
      m.transform.translation.x = 0.3;
      m.transform.translation.z = 0.1;
      m.transform.rotation.x = q.x();
      m.transform.rotation.y = q.y();
      m.transform.rotation.z = q.z();
      m.transform.rotation.w = q.w();
      tree.setTransform(m, "peer");
    }
  }
  uint64_t count;
  std::cin >> count;
  const std::string target = "link0", source = "link6";
  auto start = std::chrono::steady_clock::now();
  for (uint64_t i = 0; i < count; i++) {
    tree.lookupTransform(target, source, stampOf(11000000000 - 1 - i % 1000 * 50000));
  }
  std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
  std::cout << taken.count() / count << '\n';
}

#ifdef WITH_URDFDOM
#include <urdf_parser/urdf_parser.h>

void readURDF() {
  std::string text;
  std::getline(std::cin >> std::ws, text, '\0');
  auto robot = urdf::parseURDF(text);
  if (!robot) {
    std::cout << "refused\n";
    return;
  }
  std::cout << robot->getName() << ' ' << robot->getRoot()->name << ' ' << robot->links_.size() << '\n';
  const char *types[] = {"unknown", "revolute", "continuous", "prismatic", "floating", "planar", "fixed"};
  for (auto &[name, j] : robot->joints_) {
    auto &p = j->parent_to_joint_origin_transform.position;
    auto &q = j->parent_to_joint_origin_transform.rotation;
    print(name, types[j->type], j->parent_link_name, j->child_link_name, j->mimic ? j->mimic->joint_name : "-");
    print(p.x, p.y, p.z, q.x, q.y, q.z, q.w, j->axis.x, j->axis.y, j->axis.z);
    if (j->limits) print(j->limits->lower, j->limits->upper, j->limits->effort, j->limits->velocity);
    if (j->mimic) print(j->mimic->multiplier, j->mimic->offset);
    std::cout << '\n';
  }
}
#endif

int main() {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  std::cout.precision(17);
  std::unique_ptr<tf2::BufferCore> tree;
  for (std::string command; std::cin >> command;) {
    if (command == "new") {
      int64_t keep;
      std::cin >> keep;
      tree = std::make_unique<tf2::BufferCore>(ros::Duration().fromNSec(keep));
    } else if (command == "add") {
      add(*tree);
    } else if (command == "lookup") {
      lookup(*tree);
    } else if (command == "bench") {
      bench();
#ifdef WITH_URDFDOM
    } else if (command == "urdf") {
      readURDF();
#endif
    } else {
      std::cerr << "unknown command " << command << '\n';
      return 2;
    }
  }
}
