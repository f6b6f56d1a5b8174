#include "runtime/topology.h"

#include <hwloc.h>

#include <stdexcept>

namespace lode {

Topology::Topology() {
  hwloc_topology_t handle = nullptr;
  if (hwloc_topology_init(&handle) != 0) throw std::bad_alloc();
  handle_.reset(handle, hwloc_topology_destroy);
}

const Topology& Topology::of_this_process() {
  static const Topology machine = [] {
    Topology topology;
    hwloc_topology_t handle = topology.handle_.get();
    // Discovery must not move the thread: on a busy machine that takes a time slice a core.
    hwloc_topology_set_flags(handle, HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM |
                                         HWLOC_TOPOLOGY_FLAG_RESTRICT_TO_CPUBINDING |
                                         HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
    if (hwloc_topology_load(handle) != 0) {
      throw std::runtime_error("hwloc cannot find this machine's cores; give --threads");
    }
    return topology;
  }();
  return machine;
}

unsigned Topology::hardware_threads() const {
  return static_cast<unsigned>(hwloc_get_nbobjs_by_type(handle_.get(), HWLOC_OBJ_PU));
}

}  // namespace lode
