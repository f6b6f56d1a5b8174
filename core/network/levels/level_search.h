#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/mining/reporter.h"
#include "core/network/index/network.h"
#include "core/network/levels/candidates.h"
#include "core/network/levels/level.h"
#include "runtime/options.h"
#include "runtime/scheduler/worker.h"
#include "runtime/stats.h"

namespace lode::internal {

// What is kept of a candidate that has proved frequent.
struct SupportResult {
  std::uint64_t support;
  std::vector<StoredDomain>
      domains;  // By orbit. Empty if the pattern will have no children, or memory is short.
};
using SupportResults = std::vector<std::optional<SupportResult>>;

struct NetworkJob {
  const Network& network;
  const Query& query;
  Reporter& reporter;
  Progress& progress;
  const RuntimeOptions& runtime;
  const NetworkTuning& tuning;
};

// Mines a network level by level, as a candidate needs the domains of all its sub-patterns. Two
// levels are held at a time, each in an order that does not depend on the threads. The cluster's
// searches override the virtual functions to divide the work among ranks.
class LevelSearch {
 public:
  explicit LevelSearch(const NetworkJob& job) : job_(job) {}
  virtual ~LevelSearch() = default;

  SchedulerStats run();

 protected:
  // Fills `level` with the last level that an earlier run has saved, and returns its number of
  // edges. Returns 0 if there is none.
  virtual std::uint32_t resume(Level& /*level*/) { return 0; }
  // Generates the children of `count` patterns of below(), starting at `first`.
  virtual std::vector<NetworkCandidate> generate_candidates(std::size_t first, std::size_t count);
  // Finds the supports of the candidates. It also reports the frequent ones, unless
  // defers_reports(). It may replace the candidates, and the results then belong to the new ones.
  virtual SupportResults evaluate(std::vector<NetworkCandidate>& candidates);
  // Whether patterns wait for publish(), which reports a whole level.
  virtual bool defers_reports() const {
    return job_.query.selection != Selection::kAll || job_.query.embeddings > 0;
  }
  virtual void publish(Level& level, std::uint32_t level_edges);

  // A cluster overrides these three to divide the listing of a level's embeddings among ranks.
  virtual bool lists_embeddings_of(std::size_t /*pattern*/) const { return true; }
  virtual VertexId id_of(LabelId label, LocalVertex local) const {
    return job_.network.ids[label][local];
  }
  virtual void join_embeddings(std::vector<Embeddings>& /*lists*/) {}
  // Called between two levels.
  virtual void prepare_children() {}

  // The number of edges of the candidates that are being evaluated.
  std::uint32_t edges() const { return edges_; }
  const Level& below() const { return below_; }
  bool may_grow(const NetworkCandidate& candidate) const {
    return candidate.code.size() < job_.query.max_edges;
  }
  FoundPattern found(const Pattern& pattern, std::uint64_t support,
                     std::span<const std::uint32_t> embeddings = {}) const {
    return {pattern, support, {}, !job_.query.lower_bounds, embeddings};
  }

  // Runs on the scheduler, and throws Cancelled if the run was stopped.
  void for_each(std::size_t count, const std::function<void(std::size_t, Worker&)>& body);

  // Returns one list of candidates for each of the parents.
  std::vector<std::vector<NetworkCandidate>> candidates_by_parent(
      std::span<const std::size_t> parents);
  std::optional<SupportResult> evaluate_candidate(const NetworkCandidate& candidate,
                                                  const Pattern& pattern, Worker& worker) const;

  NetworkJob job_;

 private:
  Level find_level();
  void add_embeddings(Level& level);
  void settle(std::vector<NetworkCandidate> candidates, Level& level);

  SchedulerStats stats_;
  std::uint32_t edges_ = 0;
  Level below_;
};

// Reports the frequent single vertices. On a cluster, `join` merges the embeddings of all parts.
void report_label_counts(const Network& network, const Query& query, Reporter& reporter,
                         const std::function<void(std::vector<Embeddings>&)>& join = {});

}  // namespace lode::internal
