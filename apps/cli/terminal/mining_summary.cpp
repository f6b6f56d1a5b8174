#include "apps/cli/terminal/mining_summary.h"

#include <fmt/core.h>

#include "apps/cli/terminal/input.h"
#include "runtime/memory/usage.h"

namespace lode::internal {
namespace {

std::string why_nothing_was_found(const LoadedGraphs& input, const Query& query, Setting setting) {
  if (const std::uint64_t total = support_total(input, setting); query.min_support > total) {
    return fmt::format("support {} exceeds the {}", query.min_support,
                       counted_support(total, setting));
  }
  if (input.edges() == 0 && query.min_edges > 0) {
    return "the input has no edges; --min-edges 0 reports single vertices";
  }
  if (query.min_edges > 1) {
    return fmt::format("none within the size bounds has support {}; lower --support or --min-edges",
                       query.min_support);
  }
  return fmt::format("no {} has support {}; lower --support, or ignore some labels",
                     query.min_edges == 0 ? "vertex label" : "labelled edge", query.min_support);
}

}  // namespace

std::uint64_t support_total(const LoadedGraphs& input, Setting setting) {
  return setting == Setting::kDatabase ? input.graph_count : input.vertices;
}

std::string counted_support(std::uint64_t count, Setting setting) {
  return setting == Setting::kDatabase ? counted(count, "graph")
                                       : counted(count, "vertex", "vertices");
}

std::string describe_progress(const Progress& found, Setting setting) {
  const std::string patterns = counted(found.patterns(), "pattern");
  if (setting == Setting::kDatabase) {
    return fmt::format("mining: {}, up to {}", patterns, counted(found.most_edges(), "edge"));
  }
  return fmt::format("mining: {}; at {}, {} left", patterns, counted(found.edges_reached, "edge"),
                     counted(found.candidates_left, "candidate"));
}

void summarize_mining(const RunFigures& figures, const Query& query, const Progress& found,
                      const std::string& result, Console& console) {
  const std::uint64_t patterns = found.patterns();
  console.note(fmt::format("Found {}{} {}.", counted(patterns, "pattern"),
                           patterns == 0 ? "" : " of up to " + counted(found.most_edges(), "edge"),
                           describe_cost(figures)));
  if (query.lower_bounds && patterns > 0) {
    console.note("The supports are lower bounds: counting stopped at the threshold.");
  }
  if (figures.run.runtime.complete) {
    if (patterns == 0) {
      console.note(
          fmt::format("No patterns: {}.",
                      why_nothing_was_found(figures.share.loaded, query, figures.share.setting)));
    }
    return;
  }
  console.note(fmt::format("{}: the {} is partial. Each pattern found is whole and right.",
                           console.stop_reason().value_or(Ending{}).cause, result));
  if (const std::uint32_t reached = found.edges_reached; reached > std::max(1U, query.min_edges) &&
                                                         query.selection == Selection::kAll &&
                                                         !found.is_over_limit()) {
    console.note(fmt::format("It is complete up to {}, so --max-edges {} would end.",
                             counted(reached - 1, "edge"), reached - 1));
  }
}

}  // namespace lode::internal
