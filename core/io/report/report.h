#pragma once

#include <string>

#include "core/base/parallel.h"
#include "core/graph/graph_builder.h"
#include "core/io/streams/output.h"

namespace lode::internal {

struct ReportedPattern {
  // A graph that holds the pattern, with an image for each of the pattern's vertices.
  struct Example {
    GraphId graph;
    std::vector<VertexId> images;
  };

  GraphId id;
  // The position of a better pattern that nearly the same graphs hold, or else its own.
  std::size_t folded_under;
  std::vector<Example> examples;
};

// The best `count` patterns, best first: by p value if they have one, and then by support.
std::vector<ReportedPattern> choose_reported(const LoadedGraphs& patterns, std::size_t count);

// Writes one HTML file that draws the chosen patterns, and plots the sizes of all. `graphs` has the
// examples, and is null if there are none.
void write_report(const LoadedGraphs& patterns, const std::string& path,
                  std::span<const ReportedPattern> chosen, const GraphSet* graphs, Output& output,
                  const Parallel& parallel);

}  // namespace lode::internal
