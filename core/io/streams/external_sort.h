#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "core/base/parallel.h"
#include "core/io/streams/key_ranges.h"
#include "core/io/streams/memory_run.h"
#include "core/io/streams/spilled_run.h"

namespace lode::internal {

// Sorts byte strings on many threads, in bounded memory. Each thread gathers and sorts runs of its
// own, and those that do not fit go to a nameless file in $TMPDIR.
class ExternalSort {
 public:
  // Where one thread at a time adds its records.
  class alignas(128) Lane {
   public:
    // Reserved pages cost nothing until they are used, whereas growing leaves old buffers behind.
    explicit Lane(ExternalSort& sort) : sort_(&sort) { run_.reserve(sort.lane_bytes_); }

    void add(std::string_view record) {
      if (run_.memory_bytes() + record.size() > sort_->lane_bytes_) sort_->spill(run_);
      run_.add(record);
    }

   private:
    friend class ExternalSort;

    ExternalSort* sort_;
    MemoryRun run_;
  };

  using Visit = std::function<void(std::uint64_t index, const KeyRange& range)>;

  // The threads share `memory_bytes`, but each gets a useful minimum.
  ExternalSort(std::size_t memory_bytes, Parallel parallel);

  // May be called from several threads at once. The lane lives as long as the sort.
  Lane& open_lane();
  // Visits ranges that together hold every record, on several threads at once. They are numbered
  // from 0 in ascending order, and a visit may wait for an earlier one. Call it once, after the
  // last add().
  void drain(const Visit& visit);

 private:
  using SpilledRuns = std::vector<std::unique_ptr<SpilledRun>>;

  SpillFile& file();
  void spill(MemoryRun& run);
  void merge_spilled_runs();
  std::unique_ptr<SpilledRun> merge(std::span<const std::unique_ptr<SpilledRun>> group);

  Parallel parallel_;
  std::size_t lane_bytes_;
  std::size_t range_bytes_;
  std::size_t fan_in_;  // The most spilled runs that are merged at once.
  std::mutex mutex_;
  std::deque<Lane> lanes_;
  std::optional<SpillFile> file_;
  SpilledRuns spilled_;
};

}  // namespace lode::internal
