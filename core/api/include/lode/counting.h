// Estimating the copies of templates in a network.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lode/dataset.h"

namespace lode {

namespace internal {
struct TemplatesState;
}

// What to count. A template without labels fits any.
class LODE_API Templates {
 public:
  // "path:N" or "star:N", with N vertices, or else a file, which is read with these options.
  explicit Templates(const std::string& name, const ReadOptions& options = {},
                     const Run& run = Run());
  // The one tree that the dataset holds.
  explicit Templates(const Dataset& dataset);
  // Every undirected tree of so many vertices.
  static Templates all_trees(std::uint32_t vertices);

 private:
  friend internal::Access;
  Templates() = default;
  std::shared_ptr<const internal::TemplatesState> state_;
};

struct CountingOptions {
  std::uint32_t revision = 1;

  // When to stop: at most one of these. By default, at an error of 0.05.
  std::optional<double> error = {};
  std::optional<std::uint64_t> iterations = {};
  double confidence = 0.95;
  std::uint64_t seed = 1;
  bool per_vertex = false;
};

struct Count {
  std::string name;
  Graph graph;  // The template.
  std::uint64_t automorphisms = 1;
  double estimate = 0;
  std::optional<double> standard_error;  // These two are unknown after one iteration.
  std::optional<std::array<double, 2>> interval;
  std::uint64_t iterations = 0;
  // The copies that hold each vertex, through all graphs in order. Empty unless it was asked for,
  // and on ranks that were stopped.
  std::vector<double> per_vertex;
};

struct CountingResult {
  std::vector<Result<Count>> counts;  // By template.
  double confidence = 0;
  std::uint64_t seed = 0;
  std::vector<Message> notes;  // On what an estimate of 0, or a partial run, means.
  Result<RunSummary> run;
  std::vector<std::string> input_files;  // Of the network. No output may replace them.
};

// A stop or a limit gives the estimates so far, or throws Stopped if there are none.
LODE_API Result<CountingResult> count(const Dataset& network, const Templates& templates,
                                      const CountingOptions& options = {}, const Run& run = Run());

LODE_API void check(const CountingOptions& options);

enum class CountFormat { kTable, kJsonLines };

// Both take a result as count() has returned it.
LODE_API void write_counts(const Result<CountingResult>& result, CountFormat format,
                           const Output& output);
// As CSV, with a row for each vertex and a column for each template.
LODE_API void write_per_vertex(const Result<CountingResult>& result, const Dataset& network,
                               const Output& output);

}  // namespace lode
