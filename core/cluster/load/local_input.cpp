#include "core/cluster/load/local_input.h"

#include <numeric>

#include "core/cluster/agreement.h"
#include "core/cluster/load/graph_wire.h"
#include "core/io/readers/rereading.h"

namespace lode::internal {
namespace {

Distribution choose_distribution(const Loading& loading) {
  constexpr std::uint64_t kMemoryPerTextByte = 10;
  const LoadRequest& request = loading.request;
  Cluster& cluster = loading.cluster;
  if (request.distribution) return *request.distribution;
  std::uint64_t text_bytes = 0;
  share_input_error(cluster, [&] {
    if (cluster.is_root()) text_bytes = estimate_text_bytes(request.path).value_or(0);
  });
  const bool is_too_large =
      cluster.sum({text_bytes})[0] > request.memory_bytes / kMemoryPerTextByte;
  return on_any_rank(is_too_large, cluster) ? Distribution::kData : Distribution::kPatterns;
}

SomeGraphs receive_graphs(LoadedGraphs summary, std::vector<Bytes> messages,
                          const Loading& loading) {
  SomeGraphs graphs{std::move(summary)};
  unpack_graphs(std::move(messages), loading.request.input.graph.keeps_vertex_names, graphs);
  settle_classes(graphs.loaded.graphs);
  return graphs;
}

Bytes pack_all(const SomeGraphs& graphs) {
  Packer message;
  for (GraphId local = 0; local < graphs.ids.size(); ++local) {
    pack_graph(graphs, local, true, message);
  }
  return message.take();
}

// Neighbouring graphs of a file are often alike, so each piece is dealt out among all shards.
SomeGraphs deal_into_shards(SomeGraphs piece, const Loading& loading) {
  ShardDealer dealer(loading.cluster, loading.options.balance);
  std::vector<Packer> outgoing(loading.cluster.size());
  for (GraphId local = 0; local < piece.ids.size(); ++local) {
    pack_graph(piece, local, true, outgoing[dealer.rank_for(piece.loaded.graphs.graph(local))]);
  }
  LoadedGraphs summary = summary_of(std::exchange(piece, {}).loaded);
  return receive_graphs(std::move(summary), loading.cluster.exchange(take_all(outgoing)), loading);
}

SomeGraphs load_whole(const Loading& loading) {
  SomeGraphs all{load_graphs(loading.request.path, loading.request.input, loading.parallel)};
  all.ids.resize(all.loaded.graphs.size());
  std::iota(all.ids.begin(), all.ids.end(), 0);
  return all;
}

LoadedGraphs copy_from_root(const Loading& loading) {
  Cluster& cluster = loading.cluster;
  SomeGraphs all;
  share_input_error(cluster, [&] {
    if (cluster.is_root()) all = load_whole(loading);
  });
  LoadedGraphs summary;
  unpack_summary(cluster.broadcast(pack_summary(all.loaded)), summary);
  std::vector<Bytes> messages = cluster.all_gather(pack_all(all));
  if (cluster.is_root()) return std::move(all.loaded);
  return receive_graphs(std::move(summary), std::move(messages), loading).loaded;
}

void take_parsed(ParsedInput parsed, const Loading& loading, LocalInput& input) {
  const bool is_split = input.distribution == Distribution::kData;
  input.setting = parsed.network ? Setting::kNetwork : Setting::kDatabase;
  if (parsed.network) return assemble_part(std::move(*parsed.network), !is_split, loading, input);
  SomeGraphs& graphs = parsed.database.value();
  if (is_split) {
    input.loaded = std::move(graphs.loaded);
    input.graph_ids = std::move(graphs.ids);
    if (!loading.request.input.graph.keeps_vertex_names) return;
    input.catalogue = gather_catalogue(input, loading.cluster);
  } else {
    std::vector<Bytes> pieces = loading.cluster.all_gather(pack_all(graphs));
    input.loaded = receive_graphs(summary_of(graphs.loaded), std::move(pieces), loading).loaded;
  }
}

}  // namespace

LocalInput load_local_input(const LoadRequest& request, const DistributedContext& distributed,
                            const Parallel& parallel) {
  const PhaseStats::Entry entry(distributed.phase_stats, 0, Phase::kLoad);
  Cluster& cluster = distributed.cluster;
  const Loading loading{request, distributed.options, cluster, parallel};
  const std::uint64_t read_before = bytes_read_from_files();
  require_same_content(request.path, cluster, parallel.stop);
  require_same_content(request.input.vertex_labels_path, cluster, parallel.stop);
  LocalInput input{.distribution = choose_distribution(loading), .request = request};
  const bool is_split = input.distribution == Distribution::kData;

  ParsedInput parsed = cluster.size() > 1 ? parse_in_pieces(loading) : ParsedInput();
  if (parsed.database || parsed.network) {
    if (parsed.database && is_split) {
      parsed.database = deal_into_shards(std::move(*parsed.database), loading);
    }
    take_parsed(std::move(parsed), loading, input);
    warn_of_odd_labels(request.path, input.loaded);
  } else if (is_split) {
    take_parsed(parse_at_root(loading), loading, input);
  } else {
    input.loaded = copy_from_root(loading);
    input.setting = request.setting.value_or(input.loaded.graph_count == 1 ? Setting::kNetwork
                                                                           : Setting::kDatabase);
  }
  input.bytes_read = bytes_read_from_files() - read_before;
  return input;
}

}  // namespace lode::internal
