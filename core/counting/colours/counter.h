#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/counting/colours/colourful_count.h"
#include "core/counting/colours/estimate.h"
#include "core/counting/query.h"
#include "core/counting/rank_turns.h"
#include "core/mining/run.h"

namespace lode::internal {

// The samples are skewed, so with fewer their variance is too often underestimated.
inline constexpr std::uint64_t kFewestColourings = 50;

// On this rank.
struct ColouringCost {
  double operations = 0;
  double bytes_moved = 0;
  std::uint64_t table_bytes = 0;
};

struct TreeCounts {
  std::vector<Estimate> copies;     // By tree, as is the next.
  std::vector<bool> is_impossible;  // No vertex has the label and the degree of one of its own.
  // By the input's vertex and then by tree. Empty if not asked for, or if ranks were stopped.
  std::vector<double> by_vertex;
  RunStats run;
  ColouringCost each_colouring;
};

// Divides the work of colour coding among ranks. The base class is for a single process.
class CountSharing : public RankTurns {
 public:
  virtual HostPart part() { return {}; }
  virtual void begin(const Host& /*host*/) {}
  // Empty unless vertices are split. Each rank then takes part in every colouring.
  virtual ColourfulCount::FetchRows row_fetcher() { return {}; }
  virtual std::uint64_t bytes_to_fetch(const CountTable& /*table*/) const { return 0; }

  // Collectives.
  virtual bool broadcast(bool answer) { return answer; }
  // Takes a row of sums for each host vertex. On the root, returns a row for each vertex of the
  // input.
  virtual std::vector<double> collect(const Host& host, std::span<const double> sums,
                                      std::size_t trees, std::uint64_t vertices);
};

// A CountSharing serves one call of count_trees(). Making one is a collective.
using MakeSharing = std::function<std::unique_ptr<CountSharing>()>;

// Estimates the copies of each tree in the disjoint union of the graphs. A stop gives the estimate
// so far. Throws LimitError before it counts if the tables do not fit.
TreeCounts count_trees(const LoadedGraphs& input, const Templates& templates,
                       const CountQuery& query, CountProgress& progress,
                       const RuntimeOptions& runtime, CountSharing& sharing);

}  // namespace lode::internal
