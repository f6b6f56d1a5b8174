#include <fmt/format.h>

#include "core/api/src/data/read.h"
#include "core/api/src/data/read_options.h"
#include "core/graph/partition/partitioners.h"
#include "core/io/partition_file.h"
#include "core/io/readers/rereading.h"
#include "lode/tools.h"

namespace lode::internal {
namespace {

void check_partitioning(const PartitioningOptions& options) {
  check_revision(options);
  check_range("partitions", options.partitions, 1, kMostParts);
}

Result<Partitioning> partition_edges(const DatasetInfo& network, const EdgeStream& source,
                                     const PartitioningOptions& options, OutputState& output,
                                     Job& job) {
  if (network.vertices > kMostIds) {
    throw InputError(
        network.name,
        fmt::format("it has over {} vertices, which is the limit; split it", kMostIds));
  }
  const Parallel parallel = job.parallel();
  const EdgeStream edges = [&](const EdgeVisitor& visit) {
    parallel.check_stop();
    source(visit);
  };
  job.enter(Job::Stage::kPartitioning);
  const bool tries_metis =
      options.method ? options.method == PartitionMethod::kMetis
                     : suits_metis(network.vertices, network.edges, job.run().memory_bytes());
  std::optional<Partition> by_metis;
  if (tries_metis) {
    by_metis = partition_by_metis(network.vertices, edges, options.partitions, parallel.stop);
  }
  parallel.check_stop();
  const bool uses_metis = by_metis.has_value();
  if (tries_metis && !uses_metis) {
    job.note("METIS could not make these parts, so the streaming method did.");
  }
  const Partition partition =
      by_metis ? std::move(*by_metis)
               : partition_by_streaming(network.vertices, edges, options.partitions);
  const PartitionQuality quality = quality_of(partition, edges);
  if (job.run().is_root()) {
    write_partition(partition, output.claim());
    output.commit();
  }
  return std::make_shared<Partitioning>(
      Partitioning{std::make_shared<DatasetInfo>(network),
                   uses_metis ? PartitionMethod::kMetis : PartitionMethod::kStreaming,
                   quality.edges, quality.cut_edges, quality.largest_part});
}

Result<Partitioning> partition_file(const std::string& path, const ReadOptions& reading,
                                    const PartitioningOptions& options, OutputState& output,
                                    Job& job) {
  check_partitioning(options);
  InputOptions input = ReadPlan(reading).input;
  input.graph.keeps_vertex_names = false;
  output.refuse_replacing(path);
  output.refuse_replacing(input.vertex_labels_path);

  // A pipe can be read only once, and a small file is quicker from memory.
  constexpr std::uint64_t kMemoryPerTextByte = 8;
  const bool holds_input =
      estimate_text_bytes(path).value_or(0) < job.run().memory_bytes() / kMemoryPerTextByte;
  GraphListener keeps_nothing;
  InputOptions first_pass = input;
  if (!holds_input) first_pass.graph.listener = &keeps_nothing;
  const LoadedGraphs loaded = read_alone(path, first_pass, job);
  return partition_edges(
      info_of(loaded, input_name(path), Setting::kNetwork),
      holds_input ? edges_of(loaded.graphs) : edges_in_file(path, input, job.parallel()), options,
      output, job);
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;

Result<Partitioning> partition(const Dataset& network, const PartitioningOptions& options,
                               const Output& output, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    internal::check_partitioning(options);
    const internal::DatasetState& input = *Access::state(network);
    input.protect_from(*Access::state(output));
    return internal::partition_edges(input.info(), edges_of(input.whole().graphs), options,
                                     *Access::state(output), job);
  });
}

Result<Partitioning> partition(const std::string& path, const ReadOptions& reading,
                               const PartitioningOptions& options, const Output& output,
                               const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    return internal::partition_file(path, reading, options, *Access::state(output), job);
  });
}

}  // namespace lode
