#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/stats.h"

namespace lode::internal {

// A stretch of a node's work.
struct Step {
  enum Kind : std::uint64_t {
    kSerial,
    kExclusive,  // Only one worker at a time can do such work, as with writing to a pipe.
    kLoop,       // Its value counts the steps that follow as its pieces.
    kWrite,      // A write to the output file: see VirtualFile.
  };

  static constexpr Nanoseconds kLargestValue = (Nanoseconds{1} << 62) - 1;

  Step() = default;
  Step(Kind step_kind, std::uint64_t step_value)
      : kind(step_kind), value(step_value & kLargestValue) {}

  Kind kind : 2;
  std::uint64_t value : 62;
};

// A search tree with its costs. A node is built by the worker that has its parent, and then opened,
// which finds its children, by that worker or by the one that it is handed to.
class SearchTrace {
 public:
  // Nodes come in breadth-first order, so their child counts give the tree.
  void add_node(std::size_t children, std::span<const Step> build, std::span<const Step> open) {
    const Node last = nodes_.back();
    steps_.insert(steps_.end(), build.begin(), build.end());
    nodes_.back().first_open_step = steps_.size();
    steps_.insert(steps_.end(), open.begin(), open.end());
    nodes_.push_back({steps_.size(), 0, last.first_child + children});
  }

  std::size_t size() const { return nodes_.size() - 1; }
  std::size_t bytes() const { return nodes_.size() * sizeof(Node) + steps_.size() * sizeof(Step); }
  // The number of nodes that are expected, as children or as the root, but have not been added yet.
  std::size_t missing_nodes() const { return nodes_.back().first_child - size(); }

  std::size_t first_child(std::size_t node) const { return nodes_[node].first_child; }
  std::size_t children(std::size_t node) const { return first_child(node + 1) - first_child(node); }
  std::span<const Step> build(std::size_t node) const {
    return {steps_.data() + nodes_[node].first_step, steps_.data() + nodes_[node].first_open_step};
  }
  std::span<const Step> open(std::size_t node) const {
    return {steps_.data() + nodes_[node].first_open_step,
            steps_.data() + nodes_[node + 1].first_step};
  }

 private:
  struct Node {
    std::size_t first_step;
    std::size_t first_open_step;
    std::size_t first_child;
  };

  std::vector<Node> nodes_{{0, 0, 1}};  // One more than there are, to mark the ends.
  std::vector<Step> steps_;
};

// What the runtime's own actions cost on the traced machine.
struct Overheads {
  Nanoseconds hand_over = 0;  // Making a task and pushing it.
  Nanoseconds task = 0;       // Starting one and clearing it away.
  Nanoseconds lock = 0;       // Holding a queue's lock that another core held last.
  Nanoseconds signal = 0;     // Waking a sleeper, for the waker.
  Nanoseconds wake = 0;       // From then until the sleeper runs.
  Nanoseconds thread = 0;     // Starting a thread, for the starter.
  Nanoseconds probe = 0;      // Looking at another worker's queue.
  // What a write through a mapping costs, in percent of a write call. 0 if there are no mappings.
  std::uint64_t mapped_write = 0;
};

// One item of a loop or pipeline outside the searches, such as loading.
struct TracedItem {
  Nanoseconds first_stage = 0;  // In order, one item at a time.
  Nanoseconds parallel_stage = 0;
  Nanoseconds last_stage = 0;  // In order too.
  // The steps of those kinds that the parallel stage has taken besides.
  Nanoseconds exclusive = 0;
  Nanoseconds write = 0;
};

struct TracedLoop {
  bool is_pipeline = false;
  std::vector<TracedItem> items;
};

// What version 1 has kept of a loop: the sums of its stages over all items.
struct SummedLoop {
  Nanoseconds first_stage = 0;  // In order, one item at a time.
  Nanoseconds parallel_stage = 0;
  Nanoseconds last_stage = 0;  // In order too.
  Nanoseconds largest_item = 0;
};

// Measurements from which Overheads::hand_over and Overheads::task are taken.
struct OverheadSamples {
  std::vector<Nanoseconds> hand_overs;
  std::vector<Nanoseconds> tasks;
};

// One process's work, with measured costs.
struct Trace {
  Overheads overheads;
  Nanoseconds serial = 0;  // All that is neither a loop nor a search.
  std::vector<TracedLoop> loops;
  std::vector<SummedLoop> summed_loops;
  bool keeps_threads = true;  // The runs of version 1 started them anew for each search.
  std::vector<SearchTrace> searches;

  std::uint64_t bytes() const {
    std::uint64_t sum = 0;
    for (const SearchTrace& search : searches) sum += search.bytes();
    return sum;
  }

  // These two are used only while recording.
  OverheadSamples samples;
  Nanoseconds recorded_time = 0;  // The wall time of the loops and searches.
};

}  // namespace lode::internal
