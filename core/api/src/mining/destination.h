#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "core/api/src/data/dataset.h"
#include "core/api/src/mining/query.h"

namespace lode::internal {

// Where the patterns of a job go. This one takes them nowhere, so they are only counted.
class Destination {
 public:
  virtual ~Destination() = default;

  // It comes before all else.
  void describe_patterns(const PatternDetails& details) { details_ = details; }
  // Ranks must agree in this.
  virtual std::string form() const { return "count"; }
  // Whether it tells a pattern's support by class, which takes the pattern's graphs.
  virtual bool shows_classes() const { return false; }
  // Whether the ranks can pass patterns to sinks of their own, rather than to the root's. It is a
  // collective, and comes first if it is called at all.
  virtual bool share(const GraphSet& /*graphs*/, Cluster& /*cluster*/) { return true; }
  // These two are called on the root, and on all ranks if they share. The sink is null if patterns
  // are only counted. `graphs` names the graphs, and must outlive the search.
  virtual PatternSink* open_sink(const GraphSet& /*graphs*/) { return nullptr; }
  virtual void finish(std::uint64_t /*patterns*/, StopReason /*reason*/) {}
  // How many of the patterns that were found it has taken.
  virtual std::uint64_t patterns(std::uint64_t found) const { return found; }
  // For a note on a partial result, such as "set in out.txt".
  virtual std::string describe() const { return "count"; }

 protected:
  const PatternDetails& details() const { return details_; }

 private:
  PatternDetails details_;
};

std::unique_ptr<Destination> to_callback(
    const std::function<void(const lode::Pattern&)>& on_pattern, const DatasetState& dataset,
    const MiningOptions& options, const Job& job);

std::unique_ptr<Destination> to_file(OutputState& output, const DatasetState& dataset,
                                     const MiningOptions& options, const Job& job);

}  // namespace lode::internal
