#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/data/dataset.h"
#include "core/api/src/data/molecule_list.h"
#include "core/api/src/data/read.h"
#include "core/api/src/data/read_options.h"

namespace lode::internal {
namespace {

void check_edges(const Graph& graph, std::size_t position) {
  for (const auto& [from, to, label] : graph.edges) {
    if (std::max(from, to) < graph.vertices.size()) continue;
    throw InputError(
        fmt::format("graph {} has {} vertices, and an edge from {} to {}; number them from 0",
                    position, graph.vertices.size(), from, to));
  }
}

void check_length(std::string_view field, std::size_t length, std::size_t graphs) {
  if (length == 0 || length == graphs) return;
  refuse_option(field,
                fmt::format("there are {} for {} graphs; give one for each", length, graphs));
}

}  // namespace

LoadedGraphs copy_graphs(const GraphList& list, const GraphOptions& options,
                         const Parallel& parallel) {
  GraphBuilder builder("the graphs", options);
  for (std::size_t i = 0; i < list.graphs.size(); ++i) {
    const Graph& graph = list.graphs[i];
    parallel.check_stop();
    check_edges(graph, i);
    VertexId vertex = 0;
    for (const std::string& label : graph.vertices) {
      builder.add_vertex(builder.vertex_label(label), {vertex++, {}}, i);
    }
    for (const auto& [from, to, label] : graph.edges) {
      builder.add_edge(from, to, builder.edge_label(label), i);
    }
    builder.end_graph(list.ids.empty() ? std::string_view() : list.ids[i], i,
                      list.classes.empty() ? std::string_view() : list.classes[i]);
  }
  LoadedGraphs loaded = std::move(builder).finish(parallel);
  loaded.format = "graphs in memory";
  // "0" is what a vertex or an edge without a label has.
  const auto has_labels = [](const Dictionary& labels) {
    return labels.size() > (labels.find(kNoLabel) ? 1U : 0U);
  };
  loaded.has_vertex_labels =
      !options.ignore_vertex_labels &&
      list.has_vertex_labels.value_or(has_labels(loaded.graphs.vertex_labels));
  loaded.has_edge_labels = !options.ignore_edge_labels &&
                           list.has_edge_labels.value_or(has_labels(loaded.graphs.edge_labels));
  return loaded;
}

namespace {

void check_ranks_agree(const GraphSet& graphs, Cluster& cluster) {
  std::uint64_t hash = 0;
  const auto add = [&](std::uint64_t value) { hash = mix_bits(hash + value + 1); };
  for (const std::uint64_t first : graphs.first_vertex) add(first);
  for (const std::uint64_t first : graphs.first_edge) add(first);
  for (const LabelId label : graphs.labels) add(label);
  for (const Edge& edge : graphs.edges) add(mix_bits(pack_pair(edge.from, edge.to)) + edge.label);
  for (const Dictionary* const labels : {&graphs.vertex_labels, &graphs.edge_labels}) {
    for (LabelId label = 0; label < labels->size(); ++label) {
      add(std::hash<std::string_view>()(labels->text(label)));
    }
  }
  const Bytes own = std::to_string(hash);
  if (cluster.sum({cluster.broadcast(own) != own ? 1U : 0U})[0] == 0) return;
  throw InputError("the ranks have given different graphs; give every rank the same ones");
}

std::shared_ptr<DatasetState> dataset_of(const GraphList& list, const ReadOptions& options,
                                         Job& job) {
  const ReadPlan plan(options);
  refuse_file_options(options);
  check_revision(list);
  const std::size_t count = list.graphs.size() + list.smiles.size() + list.molecules.size();
  if (count > std::max({list.graphs.size(), list.smiles.size(), list.molecules.size()})) {
    throw UsageError(
        "the list has several kinds of graph; give just one of graphs, smiles and molecules");
  }
  check_length("ids", list.ids.size(), count);
  check_length("classes", list.classes.size(), count);
  const bool are_molecules = count > list.graphs.size();
  if (!list.graphs.empty() && (options.skip_invalid || plan.input.atom_labels != AtomLabels{})) {
    refuse_option(
        options.skip_invalid ? "skip_invalid" : "atom_labels",
        "it is for a file or for molecules, and these are graphs in memory; leave it out");
  }
  job.enter(Job::Stage::kReading);
  const Stopwatch reading;
  LoadedGraphs loaded = are_molecules ? copy_molecules(list, plan.input, job)
                                      : copy_graphs(list, plan.input.graph, job.parallel());
  const Setting setting = plan.setting_of(loaded);
  const DatasetState::Source source{"the graphs", {}, reading.seconds()};
  Cluster* const cluster = job.join_collective();
  if (cluster == nullptr) return std::make_shared<DatasetState>(source, std::move(loaded), setting);
  check_ranks_agree(loaded.graphs, *cluster);
  return std::make_shared<DatasetState>(
      source, DistributedInput{.local = {std::move(loaded), setting}, .ranks = job.run().ranks()});
}

}  // namespace
}  // namespace lode::internal

lode::Dataset lode::make_dataset(const GraphList& list, const ReadOptions& options,
                                 const Run& run) {
  return internal::Access::handle<Dataset>(internal::run_job(
      run, [&](internal::Job& job) { return internal::dataset_of(list, options, job); }));
}
