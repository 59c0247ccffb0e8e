// Default discovery announces itself to whatever it can reach, and a test's commands could move a real robot.

#include <net/if.h>

#include "peer.h"

static const char prefix[] = "ddstest";

static void refuse(const char *what, const char *name) {
  fail("refusing to run outside a test's network namespace: %s%s", what, name);
}

// Tunnel modules put a device into every namespace, which is down and leads nowhere.
static bool is_fallback(const char *name) {
  static const char *const names[] = {"tunl0", "sit0", "gre0", "gretap0", "erspan0", "ip6tnl0", "ip6gre0", "ip_vti0", "ip6_vti0"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    if (strcmp(name, names[i]) == 0) return true;
  }
  return false;
}

static void check_interfaces(void) {
  struct if_nameindex *all = if_nameindex();
  if (all == NULL) refuse("cannot list the interfaces", "");
  bool linked = false;
  for (struct if_nameindex *i = all; i->if_name != NULL; i++) {
    bool ours = strncmp(i->if_name, prefix, strlen(prefix)) == 0;
    if (!ours && strcmp(i->if_name, "lo") != 0 && !is_fallback(i->if_name)) refuse("there is the interface ", i->if_name);
    linked |= ours;
  }
  if_freenameindex(all);
  if (!linked) refuse("no interface's name starts with ", prefix);
}

static void check_routes(void) {
  FILE *routes = fopen("/proc/net/route", "r");
  if (routes == NULL) refuse("cannot read the routes", "");
  char line[256], interface[32];
  unsigned gateway, mask;
  while (fgets(line, sizeof line, routes) != NULL) {
    if (sscanf(line, "%31s %*x %x %*x %*d %*d %*d %x", interface, &gateway, &mask) != 3) continue;
    if (gateway != 0 || mask == 0) refuse("there is a route out through ", interface);
  }
  fclose(routes);
}

void refuse_open_networks(void) {
  check_interfaces();
  check_routes();
}
