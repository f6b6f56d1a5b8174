#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string_view>
#include <vector>

#include "runtime/mpi/cluster.h"
#include "runtime/stats.h"

namespace lode::internal {

enum class Phase : std::uint8_t {
  kLoad,
  kIndex,
  kPropose,
  kCount,
  kReduce,
  kImages,
  kExpand,
  kReport
};
inline constexpr std::array<std::string_view, 8> kPhaseNames = {
    "load", "index", "propose", "count", "reduce", "images", "expand", "report"};

// The work on the patterns with one number of edges. Level 0 is what comes before them.
struct LevelStats {
  struct Cost {
    Nanoseconds time = 0;  // In a total, the most of any rank.
    std::uint64_t bytes_sent = 0;
  };

  std::array<Cost, kPhaseNames.size()> phases{};
  std::uint64_t external_vertices = 0;  // In a total, these two are the most of any rank.
  std::uint64_t peak_memory_bytes = 0;

  // These count patterns, and are the same on every rank.
  std::uint64_t candidates = 0;
  std::uint64_t frequent = 0;
  std::uint64_t by_local_pruning = 0;  // Locally infrequent in every part.
  std::uint64_t by_first_round = 0;    // Infrequent by the first upper bounds.
  std::uint64_t by_upper_bound = 0;    // Infrequent by a later upper bound.
  std::uint64_t by_lower_bound = 0;    // Frequent, with no image sent.
  std::uint64_t by_exact_count = 0;
};

struct ClusterStats {
  std::vector<LevelStats> levels;
  std::vector<std::uint64_t> peak_memory_bytes;  // By rank.
  std::vector<std::uint64_t> bytes_sent;
  std::vector<std::uint64_t> bytes_read;
  std::vector<std::uint64_t> routes_received;
  std::uint64_t collectives = 0;
};

// One rank's costs, by level and phase. It is not thread-safe.
class PhaseStats {
 public:
  // Charges the time and the bytes sent during its lifetime to one phase. Entries must not nest.
  class Entry {
   public:
    Entry(PhaseStats& phase_stats, std::size_t level, Phase phase);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry();

   private:
    PhaseStats& phase_stats_;
    LevelStats& level_;
    Phase phase_;
    Nanoseconds start_ = clock_now();
    std::uint64_t bytes_before_;
  };

  explicit PhaseStats(Cluster& cluster) : cluster_(cluster) {}

  LevelStats& level(std::size_t edges);

  // A collective, whose result is for the root.
  ClusterStats total();

  std::uint64_t bytes_read = 0;
  std::uint64_t routes_received = 0;  // Each names some subtrees of another rank's search.
  std::uint32_t resumed_levels = 0;

 private:
  Cluster& cluster_;
  std::deque<LevelStats> levels_;
  Nanoseconds memory_read_at_ = 0;
};

}  // namespace lode::internal
