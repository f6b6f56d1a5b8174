// The edges are cut into ranges. Each code's entry in a table is lowered to the first range that
// names it. Each range then numbers the codes that it has won, and the entries become the numbers.

#include "core/graph/first_appearance.h"

#include <atomic>
#include <bit>
#include <numeric>
#include <optional>
#include <vector>

#include "core/base/random.h"

namespace lode::internal {
namespace {

constexpr std::uint32_t kUnset = UINT32_MAX;
constexpr std::size_t kEdgesInRange = 1 << 12;

template <class T>
RawVector<T> filled_table(std::size_t size, T value, const Parallel& parallel) {
  constexpr std::size_t kEntriesAtOnce = 1 << 15;
  RawVector<T> table(size);
  parallel.spread(table);
  parallel.for_ranges(size, kEntriesAtOnce, [&](std::size_t begin, std::size_t end) {
    std::fill(table.data() + begin, table.data() + end, value);
  });
  return table;
}

// For numbers that lie close together.
class DirectTable {
 public:
  DirectTable(std::uint32_t largest_number, std::uint32_t words, const Parallel& parallel)
      : word_shift_(VertexName::kFirstWordCode - largest_number - 1),
        entries_(filled_table(std::size_t{largest_number} + 1 + words, kUnset, parallel)) {}

  std::uint32_t* entry(std::uint32_t code) {
    return &entries_[code < VertexName::kFirstWordCode ? code : code - word_shift_];
  }

 private:
  std::uint32_t word_shift_;
  RawVector<std::uint32_t> entries_;
};

// Open addressing without locks. It cannot grow, so entry() returns null where it is too full.
class HashedTable {
 public:
  HashedTable(std::size_t size, const Parallel& parallel)
      : slots_(filled_table(size, Slot{kUnset, kUnset}, parallel)) {}

  std::uint32_t* entry(std::uint32_t code) {
    constexpr std::size_t kMostProbes = 64;
    const std::size_t start = mix_bits(code + slots_.size());
    for (std::size_t probe = 0; probe < kMostProbes; ++probe) {
      Slot& slot = slots_[(start + probe) & (slots_.size() - 1)];
      const std::atomic_ref key(slot.code);
      std::uint32_t found = key.load(std::memory_order_relaxed);
      if (found == kUnset && key.compare_exchange_strong(found, code)) found = code;
      if (found == code) return &slot.value;
    }
    return nullptr;
  }

 private:
  struct Slot {
    std::uint32_t code;
    std::uint32_t value;
  };

  RawVector<Slot> slots_;
};

// Returns whether it has lowered the entry.
bool lower_to(std::uint32_t& entry, std::uint32_t range) {
  const std::atomic_ref first(entry);
  for (std::uint32_t now = first.load(std::memory_order_relaxed); range < now;) {
    if (first.compare_exchange_weak(now, range, std::memory_order_relaxed)) return true;
  }
  return false;
}

// Returns nothing, and leaves the edges as they are, if the table is too small.
template <class Table>
std::optional<RawVector<std::uint32_t>> number_with(Table table, std::span<Edge> edges,
                                                    const Parallel& parallel) {
  std::vector<std::vector<std::uint32_t>> won((edges.size() + kEdgesInRange - 1) / kEdgesInRange);
  std::atomic<bool> is_full = false;
  parallel.for_ranges(edges.size(), kEdgesInRange, [&](std::size_t begin, std::size_t end) {
    const auto range = static_cast<std::uint32_t>(begin / kEdgesInRange);
    std::vector<std::uint32_t> codes;
    for (const Edge& edge : edges.subspan(begin, is_full ? 0 : end - begin)) {
      for (const std::uint32_t code : {edge.from, edge.to}) {
        std::uint32_t* const entry = table.entry(code);
        if (entry == nullptr) return is_full.store(true);
        if (lower_to(*entry, range)) codes.push_back(code);
      }
    }
    won[range] = std::move(codes);
  });
  if (is_full) return std::nullopt;

  std::vector<VertexId> starts(won.size() + 1);
  parallel.for_each(won.size(), [&](std::size_t range) {
    std::erase_if(won[range], [&](std::uint32_t code) { return *table.entry(code) != range; });
    starts[range + 1] = static_cast<VertexId>(won[range].size());
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  RawVector<std::uint32_t> codes(starts.back());
  parallel.for_each(won.size(), [&](std::size_t range) {
    VertexId vertex = starts[range];
    for (const std::uint32_t code : std::exchange(won[range], {})) {
      codes[vertex] = code;
      *table.entry(code) = vertex++;
    }
  });
  parallel.for_ranges(edges.size(), kEdgesInRange, [&](std::size_t begin, std::size_t end) {
    for (Edge& edge : edges.subspan(begin, end - begin)) {
      edge = {*table.entry(edge.from), *table.entry(edge.to), edge.label};
    }
  });
  return codes;
}

}  // namespace

RawVector<std::uint32_t> number_by_first_appearance(std::span<Edge> edges,
                                                    std::uint32_t largest_number,
                                                    std::uint32_t words, const Parallel& parallel) {
  std::optional<RawVector<std::uint32_t>> codes;
  if (largest_number / 2 <= edges.size()) {
    codes = number_with(DirectTable(largest_number, words, parallel), edges, parallel);
  }
  for (std::size_t size = std::bit_ceil(edges.size() / 4 + 2 * std::size_t{words}); !codes;
       size *= 4) {
    codes = number_with(HashedTable(size, parallel), edges, parallel);
  }
  return *std::move(codes);
}

}  // namespace lode::internal
