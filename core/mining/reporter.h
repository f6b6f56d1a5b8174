#pragma once

#include <algorithm>
#include <memory>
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
    if (progress_->top == nullptr || query_.selection == Selection::kMaximal) {
      return query_.min_support;
    }
    const bool lags = query_.selection == Selection::kClosed && edges > 0;
    return std::max(query_.min_support, progress_->top->threshold(edges - (lags ? 1 : 0)));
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
  bool add(unsigned lane, const FoundPattern& found) {
    const std::uint32_t edges = found.pattern.edge_count();
    if (edges < query_.min_edges || found.support < query_.reported_support ||
        (progress_->is_reported && progress_->is_reported(found))) {
      return false;
    }
    if (progress_->top != nullptr) progress_->top->offer(score_of(found.support, edges));
    if (!progress_->add_pattern(lane, edges) || sink_ == nullptr) return false;
    if (!lanes_[lane]) lanes_[lane] = sink_->open_lane();
    return lanes_[lane]->add(found);
  }

  Query query_;
  PatternSink* sink_;
  Progress* progress_;
  Parallel parallel_;
  std::vector<std::unique_ptr<PatternSink::Lane>> lanes_;
};

}  // namespace lode::internal
