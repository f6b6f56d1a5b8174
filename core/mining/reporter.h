#pragma once

#include <memory>
#include <vector>

#include "core/pattern/query.h"
#include "core/pattern/sink.h"
#include "runtime/worker.h"

namespace lode {

// Takes a miner's patterns from its workers, counts those that the query wants, and passes them to
// the sink. Without a sink it only counts.
class Reporter {
 public:
  Reporter(const Query& query, PatternSink* sink, Progress& progress, unsigned workers)
      : min_support_(query.min_support),
        min_edges_(query.min_edges),
        sink_(sink),
        progress_(&progress),
        lanes_(workers) {}

  std::uint64_t min_support() const { return min_support_; }

  // Not from inside a loop's piece.
  void report(Worker& worker, const FoundPattern& found) {
    if (!add(worker.index(), found)) return;
    lanes_[worker.index()]->flush(
        [&](const auto& wait, const auto& work) { worker.run_exclusively(wait, work); });
  }

  // For a thread that is no worker, and has a lane of its own.
  void report_as(unsigned lane, const FoundPattern& found) {
    if (add(lane, found)) flush(lane);
  }

  // These two only while no worker reports.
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
    if (found.pattern.edge_count() < min_edges_) return false;
    progress_->add_pattern(lane, found.pattern.edge_count());
    if (sink_ == nullptr) return false;
    if (!lanes_[lane]) lanes_[lane] = sink_->open_lane();
    return lanes_[lane]->add(found);
  }

  std::uint64_t min_support_;
  std::uint32_t min_edges_;
  PatternSink* sink_;
  Progress* progress_;
  std::vector<std::unique_ptr<PatternSink::Lane>> lanes_;
};

}  // namespace lode
