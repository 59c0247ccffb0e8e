// The messages of topics: how the nth is filled, and how one is printed.

#include <inttypes.h>

#include "peer.h"

static void fill_number(void *m, long n, const role *r) {
  (void)r;
  ((Number *)m)->data = n;
}

static void print_number(const char *topic, const void *m) { say("%s: %" PRId64, topic, ((const Number *)m)->data); }

static void fill_text(void *m, long n, const role *r) {
  Text *text = m;
  text->data = realloc(text->data, 256);
  snprintf(text->data, 256, "%s %ld", text_option(r, "text", "hello"), n);
}

static void print_text(const char *topic, const void *m) { say("%s: %s", topic, ((const Text *)m)->data); }

static void fill_twist(void *m, long n, const role *r) {
  (void)n;
  *(Twist *)m = (Twist){.linear.x = atof(text_option(r, "x", "0")), .angular.z = atof(text_option(r, "turn", "0"))};
}

static void print_twist(const char *topic, const void *m) {
  const Twist *twist = m;
  say("%s: x=%g turn=%g", topic, twist->linear.x, twist->angular.z);
}

// No two fragments of an image have the same content, so one in the wrong place shows.
static uint8_t pixel(uint32_t i, uint32_t n) { return (uint8_t)(((i + n) * 2654435761u) >> 24); }

static void fill_image(void *m, long n, const role *r) {
  Image *image = m;
  uint32_t size = number_option(r, "size", 6000000);
  uint8_t *data = realloc(image->data._buffer, size);
  for (uint32_t i = 0; i < size; i++) data[i] = pixel(i, n);
  *image = (Image){
      .header = {.stamp = {1700000000, n}, .frame_id = "camera"},
      .height = 1, .width = size, .encoding = "mono8", .step = size, .data = SEQUENCE(data, size),
  };
}

static void print_image(const char *topic, const void *m) {
  const Image *image = m;
  uint32_t n = image->header.stamp.nanosec, size = image->data._length;
  bool intact = size == image->height * image->step && strcmp(image->encoding, "mono8") == 0;
  for (uint32_t i = 0; i < size; i++) intact &= image->data._buffer[i] == pixel(i, n);
  say("%s: image %u of %u bytes is %s", topic, n, size, intact ? "intact" : "damaged");
}

static void print_scan(const char *topic, const void *m) {
  const Scan *scan = m;
  uint32_t within = 0;
  for (uint32_t i = 0; i < scan->ranges._length; i++) {
    within += scan->ranges._buffer[i] >= scan->range_min && scan->ranges._buffer[i] <= scan->range_max;
  }
  say("%s: frame=%s sec=%d ranges=%u within=%u", topic, scan->header.frame_id, scan->header.stamp.sec, scan->ranges._length, within);
}

static void print_odometry(const char *topic, const void *m) {
  const Odometry *o = m;
  say("%s: %s>%s x=%.3f y=%.3f speed=%.3f turn=%.3f", topic, o->header.frame_id, o->child_frame_id, o->pose.position.x,
      o->pose.position.y, o->twist.linear.x, o->twist.angular.z);
}

static void print_transforms(const char *topic, const void *m) {
  const Transforms *all = m;
  for (const Transform *t = all->list._buffer; t < all->list._buffer + all->list._length; t++) {
    say("%s: %s>%s x=%.3f y=%.3f z=%.3f w=%.3f", topic, t->header.frame_id, t->child_frame_id, t->pose.position.x,
        t->pose.position.y, t->pose.position.z, t->pose.orientation.w);
  }
}

// The hashes are those that Jazzy announces.
static const kind kinds[] = {
    {"number", "std_msgs/msg/Int64", "RIHS01_8cd1048c2f186b6bd9a92472dc1ce51723c0833a221e2b7aecfff111774f4b49",
     layout_Number, fill_number, print_number},
    {"text", "std_msgs/msg/String", "RIHS01_df668c740482bbd48fb39d76a70dfd4bd59db1288021743503259e948f6b1a18",
     layout_Text, fill_text, print_text},
    {"twist", "geometry_msgs/msg/Twist", "RIHS01_9c45bf16fe0983d80e3cfe750d6835843d265a9a6c46bd2e609fcddde6fb8d2a",
     layout_Twist, fill_twist, print_twist},
    {"image", "sensor_msgs/msg/Image", "RIHS01_d31d41a9a4c4bc8eae9be757b0beed306564f7526c88ea6a4588fb9582527d47",
     layout_Image, fill_image, print_image},
    {"scan", "sensor_msgs/msg/LaserScan", "RIHS01_64c191398013af96509d518dac71d5164f9382553fce5c1f8cca5be7924bd828",
     layout_Scan, NULL, print_scan},
    {"odometry", "nav_msgs/msg/Odometry", "RIHS01_3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0",
     layout_Odometry, NULL, print_odometry},
    {"tf", "tf2_msgs/msg/TFMessage", "RIHS01_e369d0f05a23ae52508854b66f6aa0437f3449d652e8cbf22d5abe85d020f087",
     layout_Transforms, NULL, print_transforms},
};

const kind *kind_of(const role *r) {
  const char *name = text_option(r, "kind", "number");
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
    if (strcmp(name, kinds[i].name) == 0) return &kinds[i];
  }
  fail("there is no kind %s", name);
}
