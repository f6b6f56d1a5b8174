#include "core/io/streams/external_sort.h"

#include <algorithm>

namespace lode::internal {
namespace {

constexpr std::size_t kLeastLaneBytes = std::size_t{1} << 20;
constexpr std::size_t kRangeBytes = std::size_t{256} << 10;
constexpr std::size_t kLeastFanIn = 128;

}  // namespace

ExternalSort::ExternalSort(std::size_t memory_bytes, Parallel parallel)
    : parallel_(std::move(parallel)),
      lane_bytes_(
          std::max(memory_bytes / parallel_.threads, std::min(memory_bytes, kLeastLaneBytes))),
      range_bytes_(std::min(lane_bytes_, kRangeBytes)),
      // A merge holds a few pages of each run, and should fit in the memory of a lane.
      fan_in_(std::max(kLeastFanIn, lane_bytes_ / (4 * SortedRun::kPageBytes))) {}

ExternalSort::Lane& ExternalSort::open_lane() {
  const std::lock_guard lock(mutex_);
  return lanes_.emplace_back(*this);
}

SpillFile& ExternalSort::file() {
  const std::lock_guard lock(mutex_);
  return file_ ? *file_ : file_.emplace();
}

void ExternalSort::spill(MemoryRun& run) {
  if (run.size() == 0) return;
  run.sort();
  auto spilled = std::make_unique<SpilledRun>(file(), run.size(), run.record_bytes());
  for (std::size_t i = 0; i < run.size(); ++i) spilled->add(run[i]);
  spilled->finish();
  run.clear();
  const std::lock_guard lock(mutex_);
  spilled_.push_back(std::move(spilled));
}

std::unique_ptr<SpilledRun> ExternalSort::merge(
    std::span<const std::unique_ptr<SpilledRun>> group) {
  std::vector<const SortedRun*> runs;
  std::uint64_t records = 0;
  std::uint64_t record_bytes = 0;
  for (const auto& run : group) {
    runs.push_back(run.get());
    records += run->size();
    record_bytes += run->record_bytes();
  }
  auto merged = std::make_unique<SpilledRun>(file(), records, record_bytes);
  KeyRangePlanner planner(runs, range_bytes_);
  KeyRange::Buffers buffers;
  for (KeyRange range; planner.next(range);) {
    for (const std::string_view record : range.merge(buffers)) merged->add(record);
  }
  merged->finish();
  for (const auto& run : group) run->discard();
  return merged;
}

// The groups are as small as they can be, so that there are many for the threads to share.
void ExternalSort::merge_spilled_runs() {
  const std::size_t group = std::min(fan_in_, (spilled_.size() + fan_in_ - 1) / fan_in_);
  SpilledRuns merged((spilled_.size() + group - 1) / group);
  parallel_.for_ranges(spilled_.size(), group, [&](std::size_t begin, std::size_t end) {
    merged[begin / group] = merge(std::span(spilled_).subspan(begin, end - begin));
  });
  spilled_ = std::move(merged);
}

void ExternalSort::drain(const Visit& visit) {
  // With many runs on the disk, the merge needs the memory that the lanes hold.
  const bool frees_lanes = spilled_.size() > kLeastFanIn;
  parallel_.for_each(lanes_.size(), [&](std::size_t lane) {
    MemoryRun& run = lanes_[lane].run_;
    if (frees_lanes) {
      spill(run);
      run = {};
    } else {
      run.sort();
    }
  });
  while (spilled_.size() > fan_in_) merge_spilled_runs();
  if (file_) file_->end_writing();

  std::vector<const SortedRun*> runs;
  for (const Lane& lane : lanes_) runs.push_back(&lane.run_);
  for (const auto& run : spilled_) runs.push_back(run.get());
  KeyRangePlanner planner(runs, range_bytes_);
  std::vector<std::pair<std::uint64_t, KeyRange>> slots(parallel_.pipeline_slots());
  std::uint64_t planned = 0;
  parallel_.pipeline(
      [&](std::size_t slot) {
        slots[slot].first = planned++;
        return planner.next(slots[slot].second);
      },
      [&](std::size_t slot) { visit(slots[slot].first, slots[slot].second); },
      [](std::size_t /*slot*/) {});
}

}  // namespace lode::internal
