#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/api/src/counting/templates.h"
#include "core/api/src/data/job_cluster.h"
#include "core/api/src/run/stats_json.h"
#include "core/cluster/agreement.h"
#include "core/cluster/trees/tree_sharing.h"
#include "lode/counting.h"

namespace lode::internal {
namespace {

void check_share(std::string_view field, double share) {
  if (share > 0 && share < 1) return;
  refuse_option(
      field, fmt::format("{} is not allowed; give a share between 0 and 1, such as 0.05", share));
}

CountQuery count_query_of(const CountingOptions& options) {
  check_revision(options);
  if (options.error && options.iterations) {
    throw UsageError(fmt::format("{} and {} both say when to stop; give one of them",
                                 option_name("error"), option_name("iterations")));
  }
  CountQuery query{.iterations = options.iterations,
                   .confidence = options.confidence,
                   .seed = options.seed,
                   .by_vertex = options.per_vertex};
  query.error = options.error.value_or(query.error);
  check_share("error", query.error);
  check_share("confidence", query.confidence);
  check_range("iterations", options.iterations.value_or(1), 1, INT64_MAX);
  return query;
}

void check_fit(const TemplatesState& wanted, const DatasetState& network, const Job& job) {
  const GraphSet& graphs = network.loaded().graphs;
  if (wanted.are_all_trees && graphs.directed) {
    throw UsageError(fmt::format("{} lists undirected trees; leave out {}",
                                 option_name("all_trees"), option_name("directed")));
  }
  if (wanted.directed.value_or(graphs.directed) != graphs.directed) {
    throw UsageError(
        "only one of the template and the network is directed; read both with the same " +
        option_name("directed"));
  }
  if (network.is_split() && network.setting() != Setting::kNetwork) {
    throw UsageError(fmt::format("{} was split as a database; read it with {}", network.name(),
                                 option_name("setting", "network")));
  }
  const auto dictionary_of = [](const std::vector<std::string>& texts) {
    Dictionary labels;
    for (const std::string& text : texts) labels.intern(text);
    return labels;
  };
  warn_of_absent_labels(dictionary_of(wanted.templates.vertex_labels), graphs.vertex_labels,
                        "vertex", job);
  warn_of_absent_labels(dictionary_of(wanted.templates.edge_labels), graphs.edge_labels, "edge",
                        job);
}

NamedValues values_of(const Templates& templates, const CountQuery& query) {
  Packer trees;
  for (const PlainGraph& tree : templates.graphs) {
    trees.raw<LabelId>(tree.labels);
    trees.raw<Edge>(tree.edges);
  }
  for (const auto* const labels : {&templates.vertex_labels, &templates.edge_labels}) {
    for (const std::string& label : *labels) trees.text(label);
  }
  return {{"template", trees.take()},
          {"error", fmt::to_string(query.error)},
          {"iterations", fmt::to_string(query.iterations.value_or(0))},
          {"confidence", fmt::to_string(query.confidence)},
          {"seed", fmt::to_string(query.seed)},
          {"per_vertex", fmt::to_string(query.by_vertex)}};
}

TreeCounts run_counter(const DatasetState& network, const Templates& templates,
                       const CountQuery& query, JobCluster* cluster, Job& job) {
  CountProgress done;
  const Job::Activity activity(job, Job::Stage::kCounting, [&](lode::Progress& progress) {
    progress.iterations = done.colourings;
    progress.planned_iterations = done.planned;
    progress.error = done.error;
  });
  const std::unique_ptr<CountSharing> sharing =
      cluster != nullptr ? distribute_tree_counting(cluster->input(), cluster->context().cluster)
                         : std::make_unique<CountSharing>();
  return count_trees(network.loaded(), templates, query, done, job.runtime(), *sharing);
}

Graph template_graph(const Templates& templates, std::size_t tree) {
  const auto text = [](const std::vector<std::string>& labels, LabelId label) {
    return labels.empty() ? std::string(kNoLabel) : labels[label];
  };
  Graph graph;
  for (const LabelId label : templates.graphs[tree].labels) {
    graph.vertices.push_back(text(templates.vertex_labels, label));
  }
  for (const auto& [from, to, label] : templates.graphs[tree].edges) {
    graph.edges.push_back({from, to, text(templates.edge_labels, label)});
  }
  return graph;
}

Result<Count> count_of(const TemplatesState& wanted, const TreeCounts& counts, std::size_t tree,
                       double confidence) {
  const Estimate& copies = counts.copies[tree];
  auto count = std::make_shared<Count>(
      Count{.name = wanted.names[tree],
            .graph = template_graph(wanted.templates, tree),
            .automorphisms = static_cast<std::uint64_t>(counts.automorphisms[tree]),
            .estimate = copies.mean(),
            .standard_error = copies.standard_error(),
            .iterations = copies.samples()});
  if (const std::optional<double> margin = copies.margin(confidence)) {
    count->interval = {std::max(0.0, copies.mean() - *margin), copies.mean() + *margin};
  }
  count->per_vertex.reserve(counts.by_vertex.size() / counts.copies.size());
  for (std::size_t i = tree; i < counts.by_vertex.size(); i += counts.copies.size()) {
    count->per_vertex.push_back(counts.by_vertex[i]);
  }
  return count;
}

std::vector<Message> notes_on_counts(const Templates& templates, const TreeCounts& counts,
                                     const StopCause& stop_cause) {
  std::vector<Message> notes;
  if (std::ranges::any_of(counts.copies,
                          [](const Estimate& copies) { return copies.mean() == 0; })) {
    const double missed = std::pow(1 - colourful_chance(templates.vertices()),
                                   static_cast<double>(counts.copies[0].samples()));
    notes.emplace_back(
        fmt::format("An estimate of 0 means that no copy was seen. A single one would be missed "
                    "with chance {:.2g}.",
                    missed));
  }
  if (!counts.run.runtime.complete) {
    notes.emplace_back(stop_cause.text + ": this is the estimate so far, from a partial run.");
  }
  return notes;
}

Result<CountingResult> count_in(const DatasetState& network, const TemplatesState& wanted,
                                const CountingOptions& options, Job& job) {
  CountQuery query = count_query_of(options);
  job.run().protect_inputs(network.files());
  check_fit(wanted, network, job);
  const std::unique_ptr<JobCluster> cluster = JobCluster::of(network, job);
  if (Cluster* const ranks = job.join_collective()) {
    require_same_options("count", values_of(wanted.templates, query), *ranks);
  }
  query.memory_bytes = job.run().memory_bytes();
  job.trust_memory();
  const TreeCounts counts = run_counter(network, wanted.templates, query, cluster.get(), job);

  JobStats stats{network, Setting::kNetwork, counts.run};
  if (!counts.run.runtime.complete) {
    stats.stop_cause = job.accept_partial_result();
    if (counts.copies[0].samples() == 0) throw Stopped();
    if (query.by_vertex && counts.by_vertex.empty()) {
      job.warn(
          fmt::format("stopped ranks cannot gather their vertices' counts, so {} gives nothing",
                      option_name("per_vertex")));
    }
  } else if (cluster) {
    stats.cluster = cluster->total_stats();
  }
  auto result = std::make_shared<CountingResult>(
      CountingResult{.confidence = query.confidence,
                     .seed = query.seed,
                     .notes = notes_on_counts(wanted.templates, counts, stats.stop_cause),
                     .input_files = network.files()});
  for (std::size_t tree = 0; tree < counts.copies.size(); ++tree) {
    result->counts.push_back(count_of(wanted, counts, tree, query.confidence));
  }
  result->run = summarize_run(job, stats,
                              {{"templates", counts.copies.size()},
                               {"colourings", counts.copies[0].samples()},
                               {"each_colouring",
                                {{"operations", counts.operations},
                                 {"bytes_moved", counts.bytes_moved},
                                 {"table_bytes", counts.table_bytes}}}});
  return result;
}

}  // namespace
}  // namespace lode::internal

namespace lode {

void check(const CountingOptions& options) {
  internal::with_public_errors([&] { internal::count_query_of(options); });
}

Result<CountingResult> count(const Dataset& network, const Templates& templates,
                             const CountingOptions& options, const Run& run) {
  using internal::Access;
  return internal::run_job(run, [&](internal::Job& job) {
    return internal::count_in(*Access::state(network), *Access::state(templates), options, job);
  });
}

}  // namespace lode
