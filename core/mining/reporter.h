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

  // The current threshold. It rises during a search for the top K.
  std::uint64_t min_support() const {
    const bool rises = progress_->top != nullptr && query_.selection != Selection::kMaximal;
    return rises ? std::max(query_.min_support, progress_->top->least()) : query_.min_support;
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
    if (found.pattern.edge_count() < query_.min_edges || found.support < query_.reported_support) {
      return false;
    }
    if (progress_->top != nullptr) progress_->top->offer(found.support);
    if (!progress_->add_pattern(lane, found.pattern.edge_count()) || sink_ == nullptr) return false;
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
