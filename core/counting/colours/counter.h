#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "core/counting/colours/colourful_count.h"
#include "core/counting/colours/estimate.h"
#include "core/mining/run.h"

namespace lode::internal {

struct CountQuery {
  std::optional<std::uint64_t> iterations;  // Otherwise as many as `error` needs.
  double error = 0.05;                      // Half of the interval, as a share of the estimate.
  double confidence = 0.95;
  std::uint64_t seed = 1;
  bool by_vertex = false;
  std::uint64_t memory_bytes = UINT64_MAX;  // For the whole process.
};

// Another thread may read it during the run.
struct CountProgress {
  std::atomic<std::uint64_t> colourings = 0;
  std::atomic<std::uint64_t> planned = 0;
  std::atomic<double> error = 0;  // The widest so far. 0 until it is known.
};

struct TreeCounts {
  std::vector<Estimate> copies;  // By tree, as are the automorphisms.
  std::vector<double> automorphisms;
  // By the input's vertex and then by tree. Empty if not asked for, or if ranks were stopped.
  std::vector<double> by_vertex;
  RunStats run;
  // The cost of one colouring on this rank.
  double operations = 0;
  double bytes_moved = 0;
  std::uint64_t table_bytes = 0;
};

// Divides the work among ranks. The base class is for a single process.
class CountSharing {
 public:
  virtual ~CountSharing() = default;

  virtual HostPart part() { return {}; }
  virtual void begin(const Host& /*host*/) {}
  // Empty unless vertices are split. Each rank then takes part in every colouring.
  virtual ColourfulCount::FetchRows row_fetcher() { return {}; }
  virtual std::uint64_t bytes_to_fetch(const CountTable& /*table*/) const { return 0; }
  // The number of ranks that take colourings in turn, and this rank's position among them.
  virtual unsigned turns() const { return 1; }
  virtual unsigned turn() const { return 0; }

  // Collectives.
  virtual bool broadcast(bool answer) { return answer; }
  virtual void add_up(std::vector<double>& /*values*/) {}
  // Takes a row of sums for each host vertex. On the root, returns a row for each vertex of the
  // input.
  virtual std::vector<double> collect(const Host& host, std::span<const double> sums,
                                      std::size_t trees, std::uint64_t vertices);
};

// Estimates the copies of each tree in the disjoint union of the graphs. A stop gives the estimate
// so far. Throws LimitError before it counts if the tables do not fit.
TreeCounts count_trees(const LoadedGraphs& input, const Templates& templates,
                       const CountQuery& query, CountProgress& progress,
                       const RuntimeOptions& runtime, CountSharing& sharing);

}  // namespace lode::internal
