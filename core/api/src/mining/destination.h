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

  // Whether it tells a pattern's support by class, which takes the pattern's graphs.
  virtual bool shows_classes() const { return false; }
  // These two on the root alone. The sink is null if patterns are only counted.
  virtual PatternSink* open_sink() { return nullptr; }
  virtual void finish(std::uint64_t /*patterns*/, StopReason /*reason*/) {}
  // How many of the patterns that were found it has taken.
  virtual std::uint64_t patterns(std::uint64_t found) const { return found; }
  // For a note on a partial result, such as "set in out.txt".
  virtual std::string describe() const { return "count"; }
};

std::unique_ptr<Destination> to_callback(
    const std::function<void(const lode::Pattern&)>& on_pattern, const DatasetState& dataset,
    const MiningOptions& options, const Job& job);

std::unique_ptr<Destination> to_file(OutputState& output, const DatasetState& dataset,
                                     const MiningOptions& options, const Job& job);

}  // namespace lode::internal
