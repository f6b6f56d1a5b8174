#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "core/base/parallel.h"
#include "core/pattern/count_reducer.h"

namespace lode::internal {

// Sums the edge tallies of many threads. Each triple of labels belongs to one of many tables, each
// with a lock of its own, so threads seldom meet.
class SharedTallies {
 public:
  using Entry = TripleMap<EdgeTally>::Entry;

  // From any thread. Threads that give different values of `turn` start at different tables.
  void add(std::span<const Entry> entries, std::size_t turn);

  // The tallies of the whole input for which `is_wanted` holds, in no fixed order.
  std::vector<Entry> select(const std::function<bool(const Entry&)>& is_wanted,
                            const CountReducer& reducer, const Parallel& parallel) const;

  // The most edges of any triple in this process.
  std::uint64_t most_edges() const;

 private:
  static constexpr std::size_t kTables = 256;

  struct alignas(128) Table {
    std::mutex mutex;
    std::optional<TripleMap<EdgeTally>> tallies;
    std::uint64_t most_edges = 0;
  };

  std::vector<Table> tables_ = std::vector<Table>(kTables);
};

}  // namespace lode::internal
