// Splits the merge of sorted runs into ranges of keys, which can be merged independently. Planning
// sees only the last record of each page. It takes pages in the order of those records until it
// has enough, and the last record that it took bounds the range. Each run then has at most one page
// that straddles the bound, which the ranges on both sides read and cut by binary search.
#pragma once

#include <span>

#include "core/base/raw_vector.h"
#include "core/io/streams/sorted_run.h"

namespace lode::internal {

class KeyRange {
 public:
  // The memory of a merge, which a thread can use for one range after another.
  struct Buffers {
    RawVector<char> bytes;
    std::vector<std::string_view> records;
    std::vector<std::string_view> merged;
  };

  // Returns the records in ascending order, at least one. They last until `buffers` is used again.
  std::span<const std::string_view> merge(Buffers& buffers) const;

 private:
  friend class KeyRangePlanner;

  // Pages of one run. Those from `straddling` on also hold records of later ranges.
  struct Slice {
    const SortedRun* run;
    std::uint64_t begin;
    std::uint64_t straddling;
    std::uint64_t end;
  };

  std::vector<Slice> slices_;
  std::string lower_;
  std::string upper_;
};

class KeyRangePlanner {
 public:
  // A range has about `least_bytes`, or a page for each run if that is more.
  KeyRangePlanner(std::span<const SortedRun* const> runs, std::size_t least_bytes);

  // Sets `range` to the next one in ascending order. False if none is left.
  bool next(KeyRange& range);

 private:
  struct Cursor {
    const SortedRun* run;
    SortedRun::Page page;  // The first that has not been taken. It is empty at the run's end.
  };

  void advance(std::size_t cursor);
  auto ends_later() const;

  std::size_t range_bytes_;
  std::vector<Cursor> cursors_;
  std::vector<std::size_t> heap_;  // The cursors that have a page, by its last record.
  std::string bound_;
};

}  // namespace lode::internal
