#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/api/src/counting/templates.h"
#include "core/api/src/data/job_cluster.h"
#include "core/api/src/run/stats_json.h"
#include "core/cluster/agreement.h"
#include "core/cluster/trees/tree_sharing.h"
#include "core/counting/counting.h"
#include "lode/counting.h"

namespace lode::internal {
namespace {

void check_share(std::string_view field, double share) {
  if (share > 0 && share < 1) return;
  refuse_option(
      field, fmt::format("{} is not allowed; give a share between 0 and 1, such as 0.05", share));
}

void imply_colours(CountQuery& query, const std::string& cause) {
  if (query.method != CountMethod::kAuto && query.method != CountMethod::kColours) {
    throw UsageError(fmt::format("{} is for colour coding alone; leave it out, or leave out {}",
                                 cause, option_name("method")));
  }
  query.method = CountMethod::kColours;
}

void check_colourable(const TemplatesState& wanted) {
  const auto& graphs = wanted.templates.graphs;
  const auto other = std::ranges::find_if_not(graphs, suits_colour_coding);
  if (other == graphs.end()) return;
  throw UsageError(
      fmt::format("colour coding takes trees of 2 to {} vertices, and the template {} is none; "
                  "leave out {}, {} and {}",
                  kLargestColouredTree,
                  quoted_excerpt(wanted.names[static_cast<std::size_t>(other - graphs.begin())]),
                  option_name("method", "colours"), option_name("iterations"),
                  option_name("distribute", "data")));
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
  query.method = to_internal<CountMethod>("method", options.method, lode::CountMethod::kExact);
  if (options.iterations) imply_colours(query, option_name("iterations"));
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
          {"method", fmt::to_string(static_cast<int>(query.method))},
          {"seed", fmt::to_string(query.seed)},
          {"per_vertex", fmt::to_string(query.by_vertex)}};
}

TemplateCounts run_counter(const DatasetState& network, const Templates& templates,
                           const CountQuery& query, JobCluster* cluster, Job& job) {
  CountProgress done;
  const Job::Activity activity(job, Job::Stage::kCounting, [&](lode::Progress& progress) {
    progress.templates_left = templates.graphs.size() - done.templates;
    progress.iterations = done.samples;
    progress.planned_iterations = done.planned;
    progress.error = done.error;
  });
  return count_templates(network.loaded(), templates, query, done, job.runtime(), [&] {
    return cluster != nullptr
               ? distribute_tree_counting(cluster->input(), cluster->context().cluster)
               : std::make_unique<CountSharing>();
  });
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

Result<Count> count_of(const TemplatesState& wanted, std::size_t position, Copies copies) {
  return std::make_shared<Count>(Count{.name = wanted.names[position],
                                       .graph = template_graph(wanted.templates, position),
                                       .automorphisms = copies.automorphisms,
                                       .method = static_cast<lode::CountMethod>(copies.method),
                                       .estimate = copies.estimate,
                                       .standard_error = copies.standard_error,
                                       .interval = copies.interval,
                                       .iterations = copies.samples,
                                       .is_given_up = copies.is_given_up,
                                       .per_vertex = std::move(copies.by_vertex)});
}

std::vector<Message> notes_on_counts(const std::vector<Result<Count>>& counts,
                                     std::size_t templates, bool is_complete,
                                     const StopCause& stop_cause, const Job& job) {
  std::vector<Message> notes;
  double missed = -1;
  bool has_upper_bound = false;
  std::vector<std::string> given_up;
  for (const Result<Count>& count : counts) {
    if (count->is_given_up) given_up.push_back(quoted_excerpt(count->name));
    if (count->estimate > 0) continue;
    has_upper_bound = has_upper_bound || count->method == lode::CountMethod::kSampling;
    if (count->method != lode::CountMethod::kColours) continue;
    const auto vertices = static_cast<std::uint32_t>(count->graph.vertices.size());
    missed = std::max(
        missed, std::pow(1 - colourful_chance(vertices), static_cast<double>(count->iterations)));
  }
  if (!given_up.empty()) {
    job.warn(fmt::format(
        "sampling has seen too few copies of {}{} to reach the error; {} lists them all, however "
        "long that takes",
        given_up[0],
        given_up.size() > 1 ? fmt::format(" and of {} more templates", given_up.size() - 1) : "",
        option_name("method", "exact")));
  }
  if (has_upper_bound) {
    notes.emplace_back("Where sampling has seen no copy, the interval gives an upper bound.");
  }
  if (missed >= 0) {
    notes.emplace_back(fmt::format(
        "An estimate of 0 by colours means that no copy was seen. A single one would be missed "
        "with chance {:.2g}.",
        missed));
  }
  if (!is_complete) {
    notes.emplace_back(stop_cause.text + ": this is the estimate so far, from a partial run.");
  }
  if (counts.size() < templates) {
    notes.emplace_back(
        fmt::format("Only {} of the {} templates have an estimate.", counts.size(), templates));
  }
  return notes;
}

std::uint64_t most_samples(const std::vector<Copies>& counts, bool of_colours) {
  std::uint64_t most = 0;
  for (const Copies& copies : counts) {
    if ((copies.method != CountMethod::kSampling) == of_colours) {
      most = std::max(most, copies.samples);
    }
  }
  return most;
}

Result<CountingResult> count_in(const DatasetState& network, const TemplatesState& wanted,
                                const CountingOptions& options, Job& job) {
  CountQuery query = count_query_of(options);
  job.run().protect_inputs(network.files());
  check_fit(wanted, network, job);
  if (network.is_split()) imply_colours(query, option_name("distribute", "data"));
  if (query.method == CountMethod::kColours) check_colourable(wanted);
  const std::unique_ptr<JobCluster> cluster = JobCluster::of(network, job);
  if (Cluster* const ranks = job.join_collective()) {
    require_same_options("count", values_of(wanted.templates, query), *ranks);
  }
  query.memory_bytes = job.run().memory_bytes();
  job.trust_memory();
  TemplateCounts counts = run_counter(network, wanted.templates, query, cluster.get(), job);

  JobStats stats{network, Setting::kNetwork, counts.run};
  if (!counts.run.runtime.complete) {
    stats.stop_cause = job.accept_partial_result();
  } else if (cluster) {
    stats.cluster = cluster->total_stats();
  }
  auto result = std::make_shared<CountingResult>(CountingResult{
      .confidence = query.confidence, .seed = query.seed, .input_files = network.files()});
  const ColouringCost& each = counts.each_colouring;
  result->run = summarize_run(job, stats,
                              {{"templates", counts.copies.size()},
                               {"colourings", most_samples(counts.copies, true)},
                               {"samples", most_samples(counts.copies, false)},
                               {"each_colouring",
                                {{"operations", each.operations},
                                 {"bytes_moved", each.bytes_moved},
                                 {"table_bytes", each.table_bytes}}}});
  bool lacks_vertices = false;
  for (std::size_t i = 0; i < counts.copies.size(); ++i) {
    if (counts.copies[i].method == CountMethod::kAuto) continue;
    lacks_vertices = lacks_vertices || counts.copies[i].by_vertex.empty();
    result->counts.push_back(count_of(wanted, i, std::move(counts.copies[i])));
  }
  if (result->counts.empty()) throw Stopped();
  if (query.by_vertex && lacks_vertices && !counts.run.runtime.complete) {
    job.warn(fmt::format("the stop has left the vertices' counts incomplete, so {} gives nothing",
                         option_name("per_vertex")));
  }
  result->notes = notes_on_counts(result->counts, counts.copies.size(), counts.run.runtime.complete,
                                  stats.stop_cause, job);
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
