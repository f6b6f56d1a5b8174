#pragma once

#include <memory>
#include <vector>

#include "core/pattern/query.h"
#include "core/pattern/sink.h"

namespace lode {

// Takes a miner's patterns from its workers, counts those that the query wants, and passes them to
// the sink. Without a sink it only counts.
class Reporter {
 public:
  Reporter(const Query& query, PatternSink* sink, Progress& progress, unsigned workers)
      : min_edges_(query.min_edges), sink_(sink), progress_(&progress), lanes_(workers) {}

  void report(unsigned worker, const FoundPattern& found) {
    if (found.pattern.edge_count() < min_edges_) return;
    if (sink_ != nullptr) {
      if (!lanes_[worker]) lanes_[worker] = sink_->open_lane();
      lanes_[worker]->write(found);
    }
    progress_->add_pattern(worker, found.pattern.edge_count());
  }

  // Only while no worker reports.
  void flush() {
    for (const auto& lane : lanes_) {
      if (lane) lane->flush();
    }
  }

 private:
  std::uint32_t min_edges_;
  PatternSink* sink_;
  Progress* progress_;
  std::vector<std::unique_ptr<PatternSink::Lane>> lanes_;
};

}  // namespace lode
