#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

struct hwloc_topology;
struct hwloc_obj;

namespace lode::internal {

// Which workers are near each other.
struct Neighbourhoods {
  // Each group is the workers under one cache, NUMA node or socket, ascending. None is listed twice
  // or has a single member, but group 0 is always there, and holds everyone.
  std::vector<std::vector<unsigned>> groups;
  // For each worker, its groups from the smallest to group 0.
  std::vector<std::vector<unsigned>> chains;

  // Everyone is as near as anyone else.
  static Neighbourhoods flat(unsigned workers);
};

// The processors of a machine, as hwloc sees them. Workers are placed one to a core, in hwloc's
// order, then on the cores' further hardware threads, and then round again.
class Topology {
 public:
  // The part of this machine that the process is allowed to run on. Discovered once.
  static const Topology& of_this_process();
  // From hwloc's notation, such as "pack:2 l3:4 core:8 pu:2". Throws std::invalid_argument.
  static Topology synthetic(const std::string& description);

  unsigned hardware_threads() const { return static_cast<unsigned>(places_.size()); }
  Neighbourhoods neighbourhoods(unsigned workers) const;

  // Keeps the calling thread on a worker's hardware thread until the result is dropped, on the same
  // thread. Throws std::system_error.
  std::shared_ptr<void> pin(unsigned worker) const;

  // NUMA nodes and processors go by the system's own numbers here. These are the nodes that have
  // any of the topology's processors.
  std::vector<unsigned> numa_nodes() const;
  std::optional<unsigned> numa_node_of(unsigned processor) const;
  // Whether the process was started with a policy for its memory.
  bool has_memory_policy() const;
  // Asks for a range of whole pages to lie on one node, or on several in turn. It may be refused.
  void bind_memory(void* start, std::size_t bytes, const std::vector<unsigned>& nodes) const;

 private:
  Topology();
  bool load();

  std::shared_ptr<hwloc_topology> handle_;
  std::vector<hwloc_obj*> places_;
};

}  // namespace lode::internal
