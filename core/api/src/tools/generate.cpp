#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/data/dataset.h"
#include "core/graph/generators/planted_database.h"
#include "core/graph/generators/random_networks.h"
#include "core/io/writers/tve_writer.h"
#include "lode/tools.h"

namespace lode::internal {
namespace {

constexpr std::uint32_t kLargestGraph = 10'000'000;
constexpr std::uint32_t kLargestPattern = 1000;
constexpr std::uint32_t kLargestPool = 1'000'000;

void check_generating(const GeneratingOptions& options) {
  check_revision(options);
  const Model model = to_internal<Model>("model", options.model, Model::kCopies);
  const bool is_database = model == Model::kDatabase;
  const bool is_random = model != Model::kCopies;
  const auto only_if = [](bool applies, std::string_view field, bool is_given) {
    if (applies || !is_given) return;
    throw UsageError(option_name(field) + " does not apply to this model; leave it out");
  };
  const auto number = [&](bool applies, std::string_view field, const auto& value,
                          std::uint64_t least, std::uint64_t most) {
    only_if(applies, field, value.has_value());
    if (value) check_range(field, *value, least, most);
  };
  number(is_random, "edges", options.edges, 1, kMostIds);
  number(is_random, "vertex_alphabet", options.vertex_alphabet, 1, UINT32_MAX);
  number(is_random, "edge_alphabet", options.edge_alphabet, 1, UINT32_MAX);
  number(is_random, "seed", options.seed, 0, UINT64_MAX);
  number(is_database, "graphs", options.graphs, 1, kMostIds);
  number(is_database, "patterns", options.patterns, 1, kLargestPool);
  number(is_database, "pattern_edges", options.pattern_edges, 1, kLargestPattern);
  only_if(is_database, "planted", !options.planted.empty());
  number(is_random && !is_database, "vertices", options.vertices, 2, kMostIds);
  only_if(model == Model::kPowerLaw, "exponent", options.exponent.has_value());
  only_if(!is_random, "of", options.of.has_value());
  number(!is_random, "copies", options.copies, 1, kMostIds);
  only_if(!is_random, "joined", options.joined);

  if (options.exponent && !(*options.exponent >= 2.05 && *options.exponent <= 10)) {
    refuse_option("exponent", fmt::format("'{}' is not allowed; give a number from 2.05 to 10",
                                          *options.exponent));
  }
  if (is_database && options.edges > kLargestGraph) {
    throw UsageError(fmt::format("a database's graphs have at most {} edges; lower {}",
                                 kLargestGraph, option_name("edges")));
  }
}

template <class ModelOptions>
ModelOptions with_labels_and_seed(const GeneratingOptions& options) {
  ModelOptions model;
  model.vertex_alphabet = options.vertex_alphabet.value_or(model.vertex_alphabet);
  model.edge_alphabet = options.edge_alphabet.value_or(model.edge_alphabet);
  model.seed = options.seed.value_or(model.seed);
  return model;
}

Generated generate_database(const GeneratingOptions& options, OutputState& output, const Job& job) {
  constexpr std::uint64_t kDefaultGraphs = 1000;
  auto model = with_labels_and_seed<PlantedOptions>(options);
  model.mean_edges = options.edges.value_or(model.mean_edges);
  model.patterns = options.patterns.value_or(model.patterns);
  model.mean_pattern_edges = options.pattern_edges.value_or(model.mean_pattern_edges);
  output.protect_from(options.planted);
  const auto planted = options.planted.empty() ? nullptr : job.run().open_output(options.planted);

  const PlantedDatabase database(model);
  const std::uint64_t graphs = options.graphs.value_or(kDefaultGraphs);
  write_database(
      graphs, model.mean_edges, [&](std::uint64_t i) { return database.graph(i); }, output.claim(),
      job.parallel());
  if (planted) {
    write_database(
        model.patterns, model.mean_pattern_edges,
        [&](std::uint64_t i) { return database.patterns()[i]; }, planted->file(), job.parallel());
    planted->commit();
  }
  return {graphs};
}

Generated generate_network(const GeneratingOptions& options, OutputState& output, const Job& job) {
  auto model = with_labels_and_seed<NetworkOptions>(options);
  model.vertices = options.vertices.value_or(model.vertices);
  model.edges = options.edges ? *options.edges : std::uint64_t{4} * model.vertices;
  model.exponent = options.exponent.value_or(model.exponent);
  const auto make = options.model == Model::kGnm        ? uniform_network
                    : options.model == Model::kPowerLaw ? power_law_network
                                                        : geometric_network;
  const PlainGraph graph = make(model, job.parallel());
  write_network(graph, output.claim(), job.parallel());
  return {1, graph.labels.size(), graph.edges.size()};
}

Generated generate_copies(const GeneratingOptions& options, OutputState& output, const Job& job) {
  if (!options.of) throw UsageError("there is no graph to copy; name it with " + option_name("of"));
  const DatasetState& original = *Access::state(*options.of);
  original.protect_from(output);
  const GraphSet& graphs = original.whole().graphs;
  const std::uint64_t copies = options.copies.value_or(2);
  if (std::max(graphs.labels.size(), graphs.edges.size()) > kMostIds / copies) {
    throw UsageError(fmt::format(
        "the copies would have over {} vertices or edges, which is the limit; make fewer",
        kMostIds));
  }
  write_copies(graphs, copies, options.joined, output.claim(), job.parallel());
  return {1, copies * graphs.labels.size(), copies * graphs.edges.size()};
}

}  // namespace
}  // namespace lode::internal

lode::Result<lode::Generated> lode::generate(const GeneratingOptions& options, const Output& output,
                                             const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    internal::check_generating(options);
    internal::OutputState& target = *internal::Access::state(output);
    if (!job.run().is_root()) return std::make_shared<Generated>();
    job.enter(Progress::Stage::kGenerating);
    const auto make = options.model == Model::kDatabase ? internal::generate_database
                      : options.model == Model::kCopies ? internal::generate_copies
                                                        : internal::generate_network;
    auto made = std::make_shared<Generated>(make(options, target, job));
    target.commit();
    return made;
  });
}
