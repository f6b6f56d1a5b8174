#include "core/pattern/shared_tallies.h"

#include <array>
#include <iterator>
#include <utility>

namespace lode::internal {

void SharedTallies::add(std::span<const Entry> entries, std::size_t turn) {
  const auto table_of = [](const LabelTriple& labels) {
    return (mix_bits(pack_pair(labels.from, labels.to)) + labels.edge) % kTables;
  };
  // The entries are linked into a list for each table, so that each lock is taken once.
  constexpr std::uint32_t kEnd = UINT32_MAX;
  std::array<std::uint32_t, kTables> first{};
  first.fill(kEnd);
  std::vector<std::uint32_t> next(entries.size());
  for (std::uint32_t i = 0; i < entries.size(); ++i) {
    next[i] = std::exchange(first[table_of(entries[i].first)], i);
  }
  const std::size_t offset = mix_bits(turn) % kTables;
  for (std::size_t step = 0; step < kTables; ++step) {
    const std::size_t index = (offset + step) % kTables;
    if (first[index] == kEnd) continue;
    Table& table = tables_[index];
    const std::lock_guard lock(table.mutex);
    if (!table.tallies) table.tallies.emplace();
    for (std::uint32_t i = first[index]; i != kEnd; i = next[i]) {
      EdgeTally& total = (*table.tallies)[entries[i].first];
      total.edges += entries[i].second.edges;
      total.graphs += entries[i].second.graphs;
      table.most_edges = std::max(table.most_edges, total.edges);
    }
  }
}

std::vector<SharedTallies::Entry> SharedTallies::select(
    const std::function<bool(const Entry&)>& is_wanted, const CountReducer& reducer,
    const Parallel& parallel) const {
  std::vector<Entry> wanted;
  if (reducer.has_other_parts()) {
    for (const Table& table : tables_) {
      if (table.tallies) std::ranges::copy(table.tallies->entries(), std::back_inserter(wanted));
    }
    reducer.add_up(wanted, is_wanted);
    return wanted;
  }
  constexpr std::size_t kEntriesAtOnce = 4096;
  std::size_t entries = 0;
  for (const Table& table : tables_) entries += table.tallies ? table.tallies->entries().size() : 0;
  std::vector<std::vector<Entry>> by_table(kTables);
  parallel.for_ranges(kTables, kTables * kEntriesAtOnce / (entries + 1) + 1,
                      [&](std::size_t begin, std::size_t end) {
                        for (std::size_t i = begin; i < end; ++i) {
                          if (!tables_[i].tallies) continue;
                          std::ranges::copy_if(tables_[i].tallies->entries(),
                                               std::back_inserter(by_table[i]), is_wanted);
                        }
                      });
  for (const std::vector<Entry>& part : by_table) {
    wanted.insert(wanted.end(), part.begin(), part.end());
  }
  return wanted;
}

std::uint64_t SharedTallies::most_edges() const {
  return std::ranges::max_element(tables_, {}, &Table::most_edges)->most_edges;
}

}  // namespace lode::internal
