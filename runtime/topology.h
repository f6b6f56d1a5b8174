#pragma once

#include <memory>

struct hwloc_topology;

namespace lode {

// The processors of a machine, as hwloc sees them.
class Topology {
 public:
  // The part of this machine that the process is allowed to run on. Discovered once.
  static const Topology& of_this_process();

  unsigned hardware_threads() const;

 private:
  Topology();

  std::shared_ptr<hwloc_topology> handle_;
};

}  // namespace lode
