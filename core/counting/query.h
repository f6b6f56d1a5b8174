#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

namespace lode::internal {

enum class CountMethod { kAuto, kSampling, kColours, kExact };

// Costs are counted in units of work, each of about a nanosecond, and never timed. So one seed
// gives one choice of method, and one answer, on any machine.
using Work = std::uint64_t;
inline constexpr Work kEndlessWork = UINT64_MAX / 8;
inline Work to_work(double units) {
  return units < static_cast<double>(kEndlessWork) ? static_cast<Work>(units) : kEndlessWork;
}

// Choices that change the speed, and the samples, but not what is estimated. Tests force each path.
struct CountTuning {
  bool has_closed_forms = true;              // For stars, cliques and cycles of four.
  std::uint32_t label_offsets_per_arc = 12;  // The most that PairNetwork may spend.
  // A sample reads all the neighbours of a vertex with up to so many.
  std::uint32_t most_scanned = 24;
  // Dearer sampling first tries other orders of placing the vertices.
  Work work_worth_other_roots = 60'000'000;
  // An exact count is preferred if it takes at most this much more, over all the templates.
  Work exact_allowance = 40'000'000;
  // Sampling is given up if it has seen too little by then to judge its own error.
  Work patience = 8'000'000'000;
};

struct CountQuery {
  std::optional<std::uint64_t> iterations;  // Otherwise as many as `error` needs.
  double error = 0.05;                      // Half of the interval, as a share of the estimate.
  double confidence = 0.95;
  std::uint64_t seed = 1;
  bool by_vertex = false;
  std::uint64_t memory_bytes = UINT64_MAX;  // For the whole process.
  CountMethod method = CountMethod::kAuto;
  CountTuning tuning;
};

// Another thread may read it during the run. The last three are of the latest template.
struct CountProgress {
  std::atomic<std::uint64_t> templates = 0;  // That are finished.
  std::atomic<std::uint64_t> samples = 0;    // Or colourings.
  std::atomic<std::uint64_t> planned = 0;
  std::atomic<double> error = 0;  // 0 until it is known.
};

// What is known of one template's copies.
struct Copies {
  CountMethod method = CountMethod::kAuto;  // Stays so until there is an estimate.
  double automorphisms = 1;
  double estimate = 0;
  std::optional<double> standard_error;
  std::optional<std::array<double, 2>> interval;
  std::uint64_t samples = 0;  // Or colourings.
  bool is_given_up = false;   // The error could not be reached.
  // By the input's vertex. Empty if not asked for, or if a stop has left it incomplete.
  std::vector<double> by_vertex;

  void set_exact(double copies) {
    method = CountMethod::kExact;
    estimate = copies;
    standard_error = 0;
    interval = {copies, copies};
    samples = 0;
  }
};

}  // namespace lode::internal
