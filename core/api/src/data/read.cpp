#include "core/api/src/data/read.h"

#include <filesystem>

#include "core/api/src/data/read_options.h"
#include "core/base/words.h"
#include "core/cluster/agreement.h"
#include "core/io/readers/load.h"

namespace lode::internal {
namespace {

void begin_reading(const std::string& path, const InputOptions& input, Job& job) {
  job.run().protect_input(path);
  job.run().protect_input(input.vertex_labels_path);
  job.enter(Job::Stage::kReading);
}

void tell_assumptions(const LoadedGraphs& loaded, const Job& job) {
  for (const std::string& note : loaded.notes) job.note(note);
  for (const std::string& warning : loaded.warnings) job.warn(warning);
  if (loaded.skipped > 0) job.warn("skipped " + counted(loaded.skipped, "invalid record"));
}

NamedValues values_of(const ReadOptions& options) {
  const auto choice = [](const auto& value) {
    return value ? std::to_string(static_cast<int>(*value)) : "";
  };
  const auto flag = [](bool value) { return value ? "yes" : "no"; };
  return {{"directed", flag(options.directed)},
          {"ignore_vertex_labels", flag(options.ignore_vertex_labels)},
          {"ignore_edge_labels", flag(options.ignore_edge_labels)},
          {"parallel_edges", choice(options.parallel_edges)},
          {"self_loops", choice(options.self_loops)},
          {"setting", choice(options.setting)},
          {"input_format", options.input_format},
          {"encoding", options.encoding},
          {"skip_invalid", flag(options.skip_invalid)},
          {"columns", options.columns},
          {"separator", options.separator},
          {"header", choice(options.header)},
          {"two_mode", flag(options.two_mode)},
          {"vertex_labels", flag(options.vertex_labels.empty())},
          {"vertex_attribute", options.vertex_attribute},
          {"edge_attribute", options.edge_attribute},
          {"atom_labels", options.atom_labels},
          {"distribute", choice(options.distribute)},
          {"balance", choice(options.balance)},
          {"partitions", std::to_string(options.partitions)},
          {"partition_file", flag(options.partition_file.empty())}};
}

DistributedInput read_distributed(const std::string& path, const ReadOptions& options,
                                  ReadPlan plan, Job& job) {
  job.run().protect_input(plan.distribution_options.partition_path);
  begin_reading(path, plan.input, job);
  const std::unique_ptr<Cluster> alone = job.run().ranks() ? nullptr : Cluster::alone();
  Cluster& cluster = alone ? *alone : *job.join_collective();
  require_same_options("read", values_of(options), cluster);
  plan.input.graph.keeps_vertex_names = cluster.sum({options.vertex_ids ? 1U : 0U})[0] > 0;
  PhaseStats stats(cluster);
  LocalInput local = load_local_input(
      {path, plan.input, plan.setting, plan.distribution, job.run().memory_bytes()},
      {cluster, plan.distribution_options, stats}, job.parallel());
  tell_assumptions(local.loaded, job);
  return {std::move(local), plan.distribution_options, stats.level(0), job.run().ranks()};
}

// Absolute paths, as the working folder may change while the dataset lives.
DatasetState::Source source_of(const std::string& path, const ReadOptions& options,
                               double seconds) {
  DatasetState::Source source{input_name(path), {}, seconds};
  for (const std::string& file : {path, options.vertex_labels, options.partition_file}) {
    if (!file.empty()) {
      source.files.push_back(file == "-" ? file : std::filesystem::absolute(file).string());
    }
  }
  return source;
}

std::shared_ptr<DatasetState> read_dataset(const std::string& path, const ReadOptions& options,
                                           Job& job) {
  const ReadPlan plan(options);
  const Stopwatch reading;
  if (job.run().ranks() || plan.distribution == Distribution::kData) {
    DistributedInput input = read_distributed(path, options, plan, job);
    check_split(options, input.local);
    return std::make_shared<DatasetState>(source_of(path, options, reading.seconds()),
                                          std::move(input));
  }
  LoadedGraphs loaded = read_alone(path, plan.input, job);
  const Setting setting = plan.setting_of(loaded);
  return std::make_shared<DatasetState>(source_of(path, options, reading.seconds()),
                                        std::move(loaded), setting);
}

}  // namespace

LoadedGraphs read_alone(const std::string& path, const InputOptions& input, Job& job) {
  begin_reading(path, input, job);
  LoadedGraphs loaded = load_graphs(path, input, job.parallel());
  tell_assumptions(loaded, job);
  return loaded;
}

}  // namespace lode::internal

lode::Dataset lode::read(const std::string& path, const ReadOptions& options, const Run& run) {
  return internal::Access::handle<Dataset>(internal::run_job(
      run, [&](internal::Job& job) { return internal::read_dataset(path, options, job); }));
}
