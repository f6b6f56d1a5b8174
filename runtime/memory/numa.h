// Where memory lies, on a machine with several NUMA nodes. With one node, all of this does nothing.
// Placement is only advice: where the system refuses it, memory stays where it is.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/system/topology.h"

namespace lode::internal {

class MemoryPlacement {
 public:
  explicit MemoryPlacement(const Topology& topology);
  virtual ~MemoryPlacement() = default;

  // Null where the process has one node, or the user has set a memory policy, as with numactl.
  static const MemoryPlacement* of_this_process();

  // Both act on the whole pages of a range, and are cheapest before its first use.

  // For an array that every worker reads: its pages go to the workers' nodes in turn, so that no
  // one node's bandwidth limits them all.
  void spread(void* start, std::size_t bytes) const;
  // For a worker's own memory: it goes to the node on which the calling thread runs.
  void keep_near(void* start, std::size_t bytes) const;

 protected:
  // The two requests to the system, which tests replace. Numbers are the system's own.
  virtual unsigned current_processor() const;
  virtual void bind(void* start, std::size_t bytes, const std::vector<unsigned>& nodes) const;

 private:
  void bind_whole_pages(void* start, std::size_t bytes, const std::vector<unsigned>& nodes) const;

  const Topology& topology_;
  std::vector<unsigned> nodes_;
};

}  // namespace lode::internal
