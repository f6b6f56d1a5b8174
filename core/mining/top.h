#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/mining/reporter.h"

namespace lode::internal {

// A request for the K patterns of highest support, or of least p value.
struct TopQuery {
  std::uint64_t k = 0;
  // Without ties there are exactly K. Among equal supports, the fewest edges win, and then the
  // least canonical_spelling().
  bool has_ties = true;
  // A search holds at least so many ties. If there are more, a second search streams them.
  std::uint64_t held_ties = 1000;
  // It is called once, if there are more ties than K and than `held_ties`. By p value it gets 0.
  std::function<void(std::uint64_t support)> on_flood;

  std::uint64_t most_ties() const { return has_ties ? std::max(k, held_ties) : 0; }
};

// Holds the best patterns of one search, which are known to be the best only when it has ended.
class BestPatterns : public PatternSink {
 public:
  // It holds the merits from `least` up to just below `reported`.
  BestPatterns(const TopSupports& top, const ClassQuery& classes, Merit least, Merit reported)
      : top_(top), classes_(classes), least_(least), reported_(reported) {}

  std::unique_ptr<Lane> open_lane() override;

  // Reports the best first, up to `most`, and returns their number. `graphs` has the labels' texts.
  std::uint64_t report(std::uint64_t most, const GraphSet& graphs, Reporter& reporter,
                       const Parallel& parallel);

 private:
  class HoldingLane;

  struct Held {
    Score score;
    std::uint64_t support;
    LabelId root_label;
    std::vector<CodeEdge> code;
    std::vector<GraphId> graphs;
    Embeddings embeddings;
    std::string spelling;
  };

  void hold(const FoundPattern& found);
  void drop_unwanted();
  Pattern pattern_of(const Held& held) const;

  const TopSupports& top_;
  const ClassQuery& classes_;
  Merit least_;
  Merit reported_;
  std::mutex mutex_;
  std::optional<EdgeTypes> types_;  // A copy, as the search's index will be gone.
  std::vector<Held> held_;
  std::size_t next_sweep_ = 1024;
};

}  // namespace lode::internal
