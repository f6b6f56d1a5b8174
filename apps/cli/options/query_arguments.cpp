#include "apps/cli/options/query_arguments.h"
#include <fmt/format.h>
#include "apps/cli/options/options.h"
#include "core/base/error.h"

namespace lode::internal {

OptionGroup QueryArguments::group() {
  const auto selection_option = [this](std::string name, Selection selection, std::string help) {
    return Option{
        std::move(name), "", std::move(help), [this, selection](const std::string&) {
          if (query.selection != Selection::kAll && query.selection != selection) {
            throw UsageError("every maximal pattern is closed; give one of --closed and --maximal");
          }
          query.selection = selection;
        }};
  };
  return {
      "Patterns",
      {{"-s,--support", "COUNT|SHARE", "7, or 2% or 0.02 of the graphs, or of a network's vertices",
        [this](const std::string& text) { threshold = Threshold::parse(text); }},
       number_option("--top", top, 1, "Only the N highest supports, with ties; needs no --support"),
       selection_option("--closed", Selection::kClosed,
                        "Leave out a pattern if a larger one has the same support"),
       selection_option("--maximal", Selection::kMaximal,
                        "Leave out a pattern if a larger one is frequent"),
       choice_option<Shape>(
           "--shape", query.shape,
           {{"graphs", Shape::kGraphs}, {"trees", Shape::kTrees}, {"paths", Shape::kPaths}},
           "Default: graphs"),
       number_option("--min-edges", query.min_edges, 0, "Default: 1; 0 adds single vertices"),
       number_option("--max-edges", query.max_edges, 0, "Default: no bound"),
       number_option("--max-vertices", query.max_vertices, 1, "Default: no bound"),
       choice_option<Setting>("--setting", setting,
                              {{"database", Setting::kDatabase}, {"network", Setting::kNetwork}},
                              "Default: network for one graph, database for several"),
       flag_option("--lower-bounds", query.lower_bounds,
                   "Network: stop counting at the threshold")}};
}

void QueryArguments::check() const {
  if (!threshold && top == 0) {
    throw UsageError(
        "--support is required, as in -s 5%, unless --top is given; see 'lode mine --help'");
  }
  if (!threshold && query.selection == Selection::kMaximal) {
    throw UsageError("which patterns are maximal depends on the threshold; give --support too");
  }
  if (query.lower_bounds && (top > 0 || query.selection == Selection::kClosed)) {
    throw UsageError("--top and --closed compare exact supports; leave out --lower-bounds");
  }
  if (query.min_edges > query.max_edges) {
    throw UsageError(
        fmt::format("--min-edges {} exceeds --max-edges {}; lower the one or raise the other",
                    query.min_edges, query.max_edges));
  }
  if (query.min_edges > 0 && query.max_vertices < 2) {
    throw UsageError("an edge needs two vertices; raise --max-vertices, or give --min-edges 0");
  }
}

void QueryArguments::check(Setting found) const {
  if (found == Setting::kNetwork && query.occurrences) {
    throw UsageError(
        "--occurrences lists graphs, and a network is one graph; use --embeddings, or give "
        "--setting database");
  }
  if (found == Setting::kDatabase && query.lower_bounds) {
    throw UsageError(
        "--lower-bounds is for a network, and this is a database; leave it out, or give --setting "
        "network");
  }
}

}  // namespace lode::internal
