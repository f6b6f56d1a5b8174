#pragma once

#include <memory>
#include <vector>

#include <algorithm>
#include "core/mining/progress.h"
#include "core/pattern/query.h"
#include "core/pattern/sink.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Takes a miner's patterns from its workers, counts those that the query wants, and passes them to
// the sink. Without a sink it only counts.
class Reporter {
 public:
  Reporter(const Query& query, PatternSink* sink, Progress& progress, unsigned workers)
      : query_(query), sink_(sink), progress_(&progress), lanes_(workers) {}

  // The current threshold. It rises during a search for the top K.
  std::uint64_t min_support() const {
    const bool rises = progress_->top != nullptr && query_.selection != Selection::kMaximal;
    return rises ? std::max(query_.min_support, progress_->top->least()) : query_.min_support;
  }

  // This must not be called from the body of Worker::for_each().
  void report(Worker& worker, const FoundPattern& found) {
    if (!add(worker.index(), found)) return;
    lanes_[worker.index()]->flush(
        [&](const auto& wait, const auto& work) { worker.run_exclusively(wait, work); });
  }

  // For a thread that is no worker, and has a lane of its own.
  void report_as(unsigned lane, const FoundPattern& found) {
    if (add(lane, found)) flush(lane);
  }

  // These two may be called only while no worker is reporting.
  void report(const FoundPattern& found) { report_as(0, found); }
  void flush() {
    for (unsigned lane = 0; lane < lanes_.size(); ++lane) {
      if (lanes_[lane]) flush(lane);
    }
  }

 private:
  void flush(unsigned lane) {
    lanes_[lane]->flush([](const auto& wait, const auto& work) {
      wait();
      work();
    });
  }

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
  std::vector<std::unique_ptr<PatternSink::Lane>> lanes_;
};

}  // namespace lode::internal
