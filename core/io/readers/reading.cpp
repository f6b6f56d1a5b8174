#include "core/io/readers/reading.h"

#include <fmt/format.h>
#include <algorithm>

namespace lode::internal {

std::size_t Reading::choose(std::uint64_t line, std::string_view subject,
                            std::span<const Interpretation> interpretations) {
  const auto chosen = std::ranges::max_element(interpretations, {}, &Interpretation::evidence);
  std::string rivals;
  for (const Interpretation& other : std::span(chosen + 1, interpretations.end())) {
    if (other.evidence != chosen->evidence || other.evidence == Evidence::kNone) continue;
    rivals += fmt::format(", or {} for {}", other.option, other.words);
  }
  if (!rivals.empty()) {
    warn(line,
         fmt::format("{} was read as {}, but another reading is as likely; give {} to confirm it{}",
                     subject, chosen->words, chosen->option, rivals));
  }
  return static_cast<std::size_t>(chosen - interpretations.begin());
}

void Reading::add_declared_edge(const Edge& edge, bool is_arc, std::uint64_t line) {
  has_declared_arcs = has_declared_arcs || is_arc;
  builder.add_edge(edge.from, edge.to, edge.label, line);
  if (!is_arc && options.graph.directed && !edge.is_loop()) {
    builder.add_edge(edge.to, edge.from, edge.label, line);
  }
}

void Reading::check_vertex_count(std::uint64_t vertices, std::uint64_t edges,
                                 std::uint64_t line) const {
  constexpr std::uint64_t kFreeVertices = 10'000'000;
  constexpr std::uint64_t kVerticesPerEdge = 16;
  if (vertices <=
      std::min(kMostIds, kFreeVertices + kVerticesPerEdge * std::min(edges, kMostIds))) {
    return;
  }
  refuse(line, fmt::format("{} vertices are past the limit of {} and {} more for each edge; leave "
                           "out the isolated ones",
                           vertices, kFreeVertices, kVerticesPerEdge));
}

void Reading::reject(std::uint64_t line, std::string_view text) {
  if (!options.skip_invalid) {
    refuse(line, is_format_certain
                     ? fmt::format("{}, or give {}", text, option_name("skip_invalid"))
                     : fmt::format("{}. The format was only guessed; if it is another, give {}",
                                   text, option_name("input_format")));
  }
  skip(line, text.substr(0, text.rfind("; ")));
}

void Reading::skip(std::uint64_t line, std::string_view cause) {
  if (builder.loaded().skipped++ < kSkipsShown) warn(line, fmt::format("skipped: {}", cause));
}

void Reading::take_warnings(const TextSource& source) {
  std::vector<std::string>& warnings = builder.loaded().warnings;
  warnings.insert(warnings.begin(), source.warnings().begin(), source.warnings().end());
}

LoadedGraphs Reading::finish() && {
  if (builder.loaded().graph_count == 0 && !options.graph.is_piece) {
    refuse(0, builder.loaded().skipped > 0 && options.skip_invalid
                  ? "every record in it is invalid; leave out " + option_name("skip_invalid") +
                        " to see why"
                  : "there is no graph in it; check that it is the right file, and is not cut off");
  }
  if (const LoadedGraphs& loaded = builder.loaded();
      !is_format_certain && loaded.skipped > loaded.listed_edges) {
    refuse(0, "most of its rows are invalid, and its format was only guessed; give " +
                  option_name("input_format"));
  }
  if (has_declared_arcs && !options.graph.directed) {
    warn(0, "it declares directed edges, which were read as undirected; give " +
                option_name("directed") + " to keep their direction");
  }
  return std::move(builder).finish(parallel);
}

}  // namespace lode::internal
