#include "runtime/memory/numa.h"

#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <memory>
#include <optional>
#include <string>

namespace lode::internal {
namespace {

// Discovering the topology takes milliseconds, which a machine with one node can save.
bool may_have_several_nodes() {
  if (secure_getenv("HWLOC_SYNTHETIC") != nullptr) return true;
  std::string nodes;
  std::ifstream("/sys/devices/system/node/online") >> nodes;
  return nodes.find_first_of(",-") != std::string::npos;
}

}  // namespace

MemoryPlacement::MemoryPlacement(const Topology& topology)
    : topology_(topology), nodes_(topology.numa_nodes()) {}

const MemoryPlacement* MemoryPlacement::of_this_process() {
  static const std::optional<MemoryPlacement> placement = []() -> std::optional<MemoryPlacement> {
    if (!may_have_several_nodes()) return std::nullopt;
    const Topology& machine = Topology::of_this_process();
    if (machine.numa_nodes().size() < 2 || machine.has_memory_policy()) return std::nullopt;
    return MemoryPlacement(machine);
  }();
  return placement ? &*placement : nullptr;
}

void MemoryPlacement::spread(void* start, std::size_t bytes) const {
  bind_whole_pages(start, bytes, nodes_);
}

void MemoryPlacement::keep_near(void* start, std::size_t bytes) const {
  if (const std::optional<unsigned> node = topology_.numa_node_of(current_processor())) {
    bind_whole_pages(start, bytes, {*node});
  }
}

void MemoryPlacement::bind_whole_pages(void* start, std::size_t bytes,
                                       const std::vector<unsigned>& nodes) const {
  // Smaller ranges fit in the caches, and each binding splits one of the process's mappings.
  constexpr std::size_t kSmallest = std::size_t{256} << 10;
  static const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  if (nodes_.size() < 2 || bytes < kSmallest || std::align(page, page, start, bytes) == nullptr) {
    return;
  }
  bind(start, bytes - bytes % page, nodes);
}

unsigned MemoryPlacement::current_processor() const {
  return static_cast<unsigned>(::sched_getcpu());
}

void MemoryPlacement::bind(void* start, std::size_t bytes,
                           const std::vector<unsigned>& nodes) const {
  topology_.bind_memory(start, bytes, nodes);
}

}  // namespace lode::internal
