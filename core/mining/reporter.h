#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "core/mining/progress.h"
#include "core/mining/run.h"
#include "core/pattern/query.h"
#include "core/pattern/sink.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Takes a miner's patterns from its workers, counts those that the query wants, and passes them to
// the sink. Without a sink it only counts.
class Reporter {
 public:
  // Each of the runtime's workers has a lane. The `extra_lanes` follow, for other threads.
  Reporter(const Query& query, PatternSink* sink, Progress& progress, const RuntimeOptions& runtime,
           unsigned extra_lanes = 0)
      : query_(query),
        sink_(sink),
        progress_(&progress),
        parallel_(parallel_of(runtime).without_stop()),
        lanes_(runtime.threads + extra_lanes) {}

  // The current threshold for patterns of so many edges, and of more. It rises during a search for
  // the top K. Whether a pattern is closed depends on those with one edge more.
  std::uint64_t min_support(std::uint32_t edges) const {
    if (progress_->testable != nullptr) return progress_->testable->threshold();
    if (progress_->top == nullptr || query_.selection == Selection::kMaximal ||
        query_.classes.ranks_by_p) {
      return query_.min_support;
    }
    return std::max(query_.min_support, top_threshold(edges));
  }
  // The same by class.
  ClassNeeds class_needs(std::uint32_t edges) const {
    return query_.classes.split == nullptr ? ClassNeeds{} : find_class_needs(edges);
  }

  // False if report() would drop the pattern for its classes, so that its graphs need not be
  // listed.
  bool may_want(ClassCounts holders, std::uint32_t edges) const {
    return query_.classes.split == nullptr || merit_by_class(holders, 0, edges).has_value();
  }

  // This must not be called from the body of Worker::for_each().
  void report(Worker& worker, const FoundPattern& found) { report_as(worker.index(), found); }

  // For a thread that is no worker, and has a lane of its own.
  void report_as(unsigned lane, const FoundPattern& found) {
    if (add(lane, found)) lanes_[lane]->flush();
  }

  // These two may be called only while no worker is reporting.
  void report(const FoundPattern& found) { report_as(0, found); }
  // The lanes are flushed on the run's threads, even after a stop request.
  void flush() {
    std::vector<PatternSink::Lane*> filled;
    for (const auto& lane : lanes_) {
      if (lane && lane->needs_flush()) filled.push_back(lane.get());
    }
    parallel_.for_each(filled.size(), [&](std::size_t i) { filled[i]->flush(); });
  }

 private:
  Merit top_threshold(std::uint32_t edges) const {
    const bool lags = query_.selection == Selection::kClosed && edges > 0;
    return progress_->top->threshold(edges - (lags ? 1 : 0));
  }
  ClassNeeds find_class_needs(std::uint32_t edges) const;
  // Empty if the classes rule the pattern out.
  std::optional<Merit> merit_by_class(ClassCounts holders, std::uint64_t support,
                                      std::uint32_t edges) const;
  bool selects(unsigned lane, const FoundPattern& found);

  bool add(unsigned lane, const FoundPattern& found) {
    const std::uint32_t edges = found.pattern.edge_count();
    if (edges < query_.min_edges || (is_selective_ && !selects(lane, found))) return false;
    if (!progress_->add_pattern(lane, edges) || sink_ == nullptr) return false;
    if (!lanes_[lane]) lanes_[lane] = sink_->open_lane();
    return lanes_[lane]->add(found);
  }

  Query query_;
  PatternSink* sink_;
  Progress* progress_;
  bool is_selective_ = query_.reported_support > 0 || query_.containing != nullptr ||
                       query_.classes.split != nullptr || progress_->top != nullptr ||
                       progress_->is_reported;
  Parallel parallel_;
  std::vector<std::unique_ptr<PatternSink::Lane>> lanes_;
};

}  // namespace lode::internal
