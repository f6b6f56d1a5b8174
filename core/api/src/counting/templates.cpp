#include "core/api/src/counting/templates.h"

#include <fmt/format.h>

#include "core/api/src/data/read.h"
#include "core/api/src/data/read_options.h"
#include "core/io/fields.h"
#include "lode/counting.h"

namespace lode::internal {
namespace {

std::string spell_edges(const PlainGraph& tree) {
  std::string text;
  for (const Edge& edge : tree.edges) {
    text += fmt::format("{}{}-{}", text.empty() ? "" : " ", edge.from, edge.to);
  }
  return text;
}

// The N of "path:N".
std::uint64_t size_in_name(std::string_view name, std::uint64_t fewest = 2) {
  const std::string_view digits = name.substr(name.find(':') + 1);
  const std::uint64_t size = whole_number(digits).value_or(0);
  if (size >= fewest && size <= kLargestTemplate) return size;
  throw UsageError(fmt::format("{} is not allowed; give a whole number from {} to {}",
                               quoted_excerpt(digits), fewest, kLargestTemplate));
}

// One template is named as its file, and several by their ids.
TemplatesState templates_in(const LoadedGraphs& loaded, const std::string& file) {
  TemplatesState state{templates_of(loaded, file), {}, loaded.graphs.directed};
  for (GraphId id = 0; id < loaded.graphs.size(); ++id) {
    state.names.emplace_back(loaded.graphs.size() == 1 ? file : loaded.graphs.name(id));
  }
  return state;
}

TemplatesState templates_named(const std::string& name, const ReadOptions& options, Job& job) {
  if (name.starts_with("path:")) return {path_template(size_in_name(name)), {name}};
  if (name.starts_with("star:")) return {star_template(size_in_name(name)), {name}};
  if (name.starts_with("cycle:")) return {cycle_template(size_in_name(name, 3)), {name}};
  if (name.starts_with("clique:")) return {clique_template(size_in_name(name)), {name}};
  if (name == "-" && job.run().ranks()) {
    throw UsageError("standard input can be read only once; save the template to a file");
  }
  return templates_in(read_alone(name, ReadPlan(options).input, job), name);
}

TemplatesState every_tree(std::uint32_t vertices) {
  check_range("all_trees", vertices, 2, kLargestOfAllTrees);
  TemplatesState state{.templates = all_trees(vertices), .are_all_trees = true};
  for (const PlainGraph& tree : state.templates.graphs) state.names.push_back(spell_edges(tree));
  return state;
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;
using internal::TemplatesState;

Templates::Templates(const std::string& name, const ReadOptions& options, const Run& run)
    : state_(internal::run_job(run, [&](internal::Job& job) {
        return std::make_shared<TemplatesState>(internal::templates_named(name, options, job));
      })) {}

Templates::Templates(const Dataset& dataset)
    : state_(internal::with_public_errors([&] {
        const internal::DatasetState& input = *Access::state(dataset);
        return std::make_shared<TemplatesState>(
            internal::templates_in(input.whole(), input.name()));
      })) {}

Templates Templates::all_trees(std::uint32_t vertices) {
  return Access::handle<Templates>(internal::with_public_errors(
      [&] { return std::make_shared<TemplatesState>(internal::every_tree(vertices)); }));
}

}  // namespace lode
