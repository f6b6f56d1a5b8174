#include "core/api/src/data/dataset.h"

#include <fmt/format.h>

#include "core/base/words.h"
#include "core/graph/overview.h"
#include "core/io/chemistry/atom.h"

namespace lode::internal {
namespace {

GraphId checked_graph(const DatasetState& dataset, std::size_t graph) {
  if (graph < dataset.info().graphs) return static_cast<GraphId>(graph);
  throw UsageError(fmt::format("there is no graph {} among {}; number them from 0", graph,
                               dataset.info().graphs));
}

lode::Overview::Range to_public(const Variation& variation) {
  return {variation.least, variation.most, variation.mean()};
}

std::vector<lode::Overview::Tally> to_public(const std::vector<LabelCount>& labels) {
  std::vector<lode::Overview::Tally> tallies;
  tallies.reserve(labels.size());
  for (const auto& [text, count] : labels) tallies.push_back({std::string(text), count});
  return tallies;
}

}  // namespace

DatasetInfo info_of(const LoadedGraphs& loaded, const std::string& name, Setting setting) {
  const GraphSet& graphs = loaded.graphs;
  DatasetInfo info{.name = name,
                   .format = std::string(loaded.format),
                   .setting = static_cast<lode::Setting>(setting),
                   .directed = graphs.directed,
                   .graphs = loaded.graph_count,
                   .vertices = loaded.vertices,
                   .edges = loaded.edges(),
                   .vertex_labels = graphs.vertex_labels.size(),
                   .edge_labels = graphs.edge_labels.size(),
                   .repeated_edges = loaded.repeated_edges,
                   .parallel_edges = loaded.parallel_edges,
                   .self_loops = loaded.self_loops,
                   .skipped_records = loaded.skipped,
                   .kept_parallel_edges = loaded.kept_parallel_edges,
                   .kept_self_loops = loaded.kept_loops};
  for (std::uint32_t id = 0; id < graphs.classes.size(); ++id) {
    info.classes.emplace_back(graphs.classes.text(id));
  }
  return info;
}

DatasetState::DatasetState(Source source, LoadedGraphs loaded, Setting setting)
    : source_(std::move(source)),
      input_(std::move(loaded)),
      info_(info_of(this->loaded(), source_.name, setting)) {}

DatasetState::DatasetState(Source source, DistributedInput input)
    : source_(std::move(source)), input_(std::move(input)) {
  const LocalInput& local = distributed()->local;
  info_ = info_of(local.loaded, source_.name, local.setting);
  if (distributed()->ranks) info_.ranks = distributed()->ranks->launch().ranks;
  info_.distribution = static_cast<lode::Distribution>(local.distribution);
  if (is_split() && local.setting == Setting::kNetwork) {
    info_.parts = local.part.parts;
    info_.cut_edges = local.part.cut_edges;
  }
}

const LoadedGraphs& DatasetState::loaded() const {
  return distributed() != nullptr ? distributed()->local.loaded : std::get<LoadedGraphs>(input_);
}

const GraphSet& DatasetState::named_graphs() const {
  const DistributedInput* const input = distributed();
  return input != nullptr && input->local.catalogue ? *input->local.catalogue : loaded().graphs;
}

const LoadedGraphs& DatasetState::whole() const {
  if (!is_split()) return loaded();
  throw UsageError(fmt::format("{} is split, so it can only be mined and counted; read it with {}",
                               name(), option_name("distribute", "patterns")));
}

void DatasetState::require_graph_ids() const {
  if (!is_split() || (distributed()->local.catalogue && named_graphs().size() == info_.graphs)) {
    return;
  }
  throw UsageError(
      fmt::format("{} is split, so only rank 0 can name its graphs; ask there, and read it with {}",
                  name(), option_name("vertex_ids")));
}

void DatasetState::require_vertex_ids() const {
  if (named_graphs().vertex_names.graphs() == info_.graphs) return;
  throw UsageError(fmt::format("this needs the ids of the vertices of {}; read it with {}", name(),
                               option_name("vertex_ids")));
}

void DatasetState::protect_from(const OutputState& output) const {
  for (const std::string& file : source_.files) output.refuse_replacing(file);
}

void warn_of_absent_labels(const Dictionary& wanted, const Dictionary& present,
                           const std::string& kind, const Job& job) {
  std::vector<std::string_view> absent;
  for (LabelId label = 0; label < wanted.size(); ++label) {
    if (!present.find(wanted.text(label))) absent.push_back(wanted.text(label));
  }
  if (absent.empty()) return;
  // Such as "c" or "N+", where the input has "C" and "N".
  const std::optional<Atom> atom = atom_of(absent[0]);
  const bool are_atoms =
      atom && (atom->is_aromatic || atom->charge != 0) &&
      present.find(label_of(*atom, {.element = atom->number != Atom::kAnyElement}));
  job.warn(fmt::format(
      "no {} of the input has the label {}{}, so nothing with that can be found; see {}", kind,
      quoted_excerpt(absent[0]),
      absent.size() > 1 ? " or " + counted(absent.size() - 1, "other") : "",
      option_name(kind == "vertex" && are_atoms ? "atom_labels" : "ignore_" + kind + "_labels")));
}

}  // namespace lode::internal

namespace lode {

using internal::Access;
using internal::with_public_errors;

const DatasetInfo& Dataset::info() const { return Access::state(*this)->info(); }

Graph Dataset::graph(std::size_t graph) const {
  return with_public_errors([&] {
    const internal::GraphSet& graphs = Access::state(*this)->whole().graphs;
    const internal::GraphView view = graphs.graph(internal::checked_graph(*state_, graph));
    Graph result;
    for (const internal::LabelId label : view.labels) {
      result.vertices.emplace_back(graphs.vertex_labels.text(label));
    }
    for (const auto& [from, to, label] : view.edges) {
      result.edges.push_back({from, to, std::string(graphs.edge_labels.text(label))});
    }
    return result;
  });
}

std::string Dataset::graph_id(std::size_t graph) const {
  return with_public_errors([&] {
    Access::state(*this)->require_graph_ids();
    const internal::GraphSet& graphs = state_->named_graphs();
    return std::string(graphs.name(internal::checked_graph(*state_, graph)));
  });
}

std::string Dataset::graph_class(std::size_t graph) const {
  return with_public_errors([&] {
    Access::state(*this)->require_graph_ids();
    const internal::GraphSet& graphs = state_->named_graphs();
    return std::string(graphs.class_name(internal::checked_graph(*state_, graph)));
  });
}

std::string Dataset::vertex_id(std::size_t graph, std::size_t vertex) const {
  return with_public_errors([&] {
    Access::state(*this)->require_vertex_ids();
    const internal::VertexNames& names = state_->named_graphs().vertex_names;
    const std::uint64_t vertices = names.vertices(internal::checked_graph(*state_, graph));
    if (vertex < vertices) return names.text(graph, vertex);
    throw internal::UsageError(
        fmt::format("there is no vertex {} among the {} of graph {}; number them from 0", vertex,
                    vertices, graph));
  });
}

Result<Overview> describe(const Dataset& dataset) {
  return with_public_errors([&] {
    using internal::to_public;
    const internal::Overview found = internal::overview_of(Access::state(dataset)->whole().graphs);
    return std::make_shared<Overview>(Overview{
        to_public(found.vertices), to_public(found.edges), to_public(found.degrees),
        to_public(found.vertex_labels), to_public(found.edge_labels), to_public(found.classes)});
  });
}

}  // namespace lode
