// Counting the copies of templates in a network.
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

// What to count: connected graphs of up to 32 vertices. A template without labels fits any.
class LODE_API Templates {
 public:
  // "path:N", "star:N", "cycle:N" or "clique:N", with N vertices, or else a file of one or more
  // graphs, which is read with these options.
  explicit Templates(const std::string& name, const ReadOptions& options = {},
                     const Run& run = Run());
  // Each graph of the dataset.
  explicit Templates(const Dataset& dataset);
  // Every undirected tree of so many vertices.
  static Templates all_trees(std::uint32_t vertices);

 private:
  friend internal::Access;
  Templates() = default;
  std::shared_ptr<const internal::TemplatesState> state_;
};

enum class CountMethod { kAuto, kSampling, kColours, kExact };

struct CountingOptions {
  std::uint32_t revision = 1;

  // When to stop: at most one of these. By default, at an error of 0.05.
  std::optional<double> error = {};
  std::optional<std::uint64_t> iterations = {};  // Colourings. It implies CountMethod::kColours.
  double confidence = 0.95;
  std::uint64_t seed = 1;
  bool per_vertex = false;
  CountMethod method = CountMethod::kAuto;
};

struct Count {
  std::string name;
  Graph graph;  // The template.
  double automorphisms = 1;
  CountMethod method = CountMethod::kAuto;  // The one that ran.
  double estimate = 0;
  std::optional<double> standard_error;  // These two are empty if too little was seen.
  std::optional<std::array<double, 2>> interval;
  std::uint64_t iterations = 0;  // Colourings, or samples.
  bool is_given_up = false;      // Sampling could not reach the error.
  // The copies that hold each vertex, through all graphs in order. Empty unless it was asked for,
  // and after a stop, unless one process was colouring.
  std::vector<double> per_vertex;
};

struct CountingResult {
  std::vector<Result<Count>> counts;  // By template. A stop leaves out those without an estimate.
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
