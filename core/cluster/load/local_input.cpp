#include "core/cluster/load/local_input.h"

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/load/load_filters.h"
#include "core/graph/partition/partitioners.h"
#include "core/io/partition_file.h"
#include "core/io/readers/rereading.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

class LocalLoader {
 public:
  LocalLoader(const LoadRequest& request, const DistributedContext& distributed,
              const Parallel& parallel)
      : request_(request),
        options_(distributed.options),
        cluster_(distributed.cluster),
        parallel_(parallel) {}

  LocalInput load() {
    input_.distribution = choose_distribution();
    if (input_.distribution == Distribution::kPatterns) {
      read(nullptr);
      input_.setting = request_.setting.value_or(
          input_.loaded.graph_count == 1 ? Setting::kNetwork : Setting::kDatabase);
    } else if (request_.setting == Setting::kDatabase || !load_network()) {
      load_database();
    }
    return std::move(input_);
  }

 private:
  Distribution choose_distribution() const {
    if (cluster_.size() == 1 && request_.distribution != Distribution::kData) {
      return Distribution::kPatterns;
    }
    const std::optional<std::uint64_t> text_bytes = estimate_text_bytes(request_.path);
    if (!text_bytes) {
      throw UsageError("ranks and " + option_name("distribute", "data") +
                       " read the input several times, which a pipe does not allow; "
                       "save it to a file that every rank can read");
    }
    if (request_.distribution) return *request_.distribution;
    constexpr std::uint64_t kMemoryPerTextByte = 10;
    const bool is_too_large = *text_bytes > request_.memory_bytes / kMemoryPerTextByte;
    return cluster_.sum({is_too_large ? 1U : 0U})[0] > 0 ? Distribution::kData
                                                         : Distribution::kPatterns;
  }

  void read(LoadFilter* filter) {
    InputOptions input = request_.input;
    input.graph.filter = filter;
    LoadedGraphs& loaded = input_.loaded = {};
    loaded = load_graphs(request_.path, input, parallel_);

    Packer seen;
    seen << loaded.graph_count << loaded.vertices << loaded.listed_edges << loaded.fingerprint;
    const Bytes own = seen.take();
    if (cluster_.broadcast(own) != own) {
      throw InputError(request_.path, fmt::format("rank {} reads other content in it than rank 0; "
                                                  "give every node the same file",
                                                  cluster_.rank()));
    }
  }

  void load_database() {
    ShardFilter filter(cluster_, options_.balance);
    read(&filter);
    input_.setting = Setting::kDatabase;
    add_up_merges(true);
  }

  // False if the input turns out to be a database.
  bool load_network() try {
    const PartId parts =
        options_.partitions != 0 ? options_.partitions : std::min(cluster_.size(), kMostParts);
    const bool is_given = !options_.partition_path.empty();
    read_part(is_given ? read_partition(options_.partition_path, parallel_.stop)
                       : Partition::ranges(count_vertices(), parts));

    // Equal ranges of vertices cost nothing to compute, and cut few edges if the file lists
    // neighbours together. A better partition is made only if they cut over a tenth of the edges.
    constexpr std::uint64_t kTolerableCut = 10;
    if (!is_given && input_.part.cut_edges > input_.loaded.listed_edges / kTolerableCut) {
      read_part(partition_at_root(parts));
    }
    fetch_first_hop_labels();
    add_up_merges(Groups(cluster_, input_.part.partition.parts()).is_leader());
    input_.setting = Setting::kNetwork;
    return true;
  } catch (const SecondGraph&) {
    return false;
  }

  std::uint64_t count_vertices() const {
    VertexCounter counter(!request_.setting);
    InputOptions input = request_.input;
    input.graph.filter = &counter;
    try {
      return load_graphs(request_.path, input, parallel_).vertices;
    } catch (const VertexCounter::Done&) {
      return counter.vertices();
    }
  }

  Partition partition_at_root(PartId parts) {
    const std::uint64_t vertices = input_.loaded.vertices;
    input_ = {.distribution = Distribution::kData};
    Packer packed;
    if (cluster_.is_root()) {
      partition_by_streaming(vertices, edges_in_file(request_.path, request_.input, parallel_),
                             parts)
          .pack(packed);
    }
    const Bytes bytes = cluster_.broadcast(packed.take());
    Unpacker message(bytes);
    return Partition(message);
  }

  void read_part(Partition partition) {
    const Groups groups(cluster_, partition.parts());
    PartFilter filter(partition, groups, !request_.setting);
    read(&filter);
    if (!options_.partition_path.empty() && partition.vertices() != input_.loaded.vertices) {
      throw InputError(
          options_.partition_path,
          fmt::format("it has parts for {} vertices, but the network has {}; partition "
                      "this network again",
                      partition.vertices(), input_.loaded.vertices));
    }
    input_.part = {std::move(partition), filter.owned(), filter.take_ids(),
                   cluster_.sum({groups.is_leader() ? filter.cut_edges() : 0})[0]};
  }

  void fetch_first_hop_labels() {
    const NetworkPart& part = input_.part;
    const Groups groups(cluster_, part.partition.parts());
    RawVector<LabelId>& labels = input_.loaded.graphs.labels;
    const auto source_of = [&](std::size_t vertex) {
      return groups.source_of(part.partition.part_of(part.ids[vertex]));
    };
    std::vector<Packer> outgoing(cluster_.size());
    for (std::size_t vertex = part.owned; vertex < labels.size(); ++vertex) {
      outgoing[source_of(vertex)] << part.ids[vertex];
    }
    const std::vector<Bytes> questions = cluster_.exchange(take_all(outgoing));

    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      for (Unpacker question(questions[rank]); !question.done();) {
        outgoing[rank] << labels[part.owned_position(question.number())];
      }
    }
    const std::vector<Bytes> answers = cluster_.exchange(take_all(outgoing));
    std::vector<Unpacker> readers(answers.begin(), answers.end());
    for (std::size_t vertex = part.owned; vertex < labels.size(); ++vertex) {
      labels[vertex] = readers[source_of(vertex)].number();
    }
  }

  void add_up_merges(bool contributes) {
    LoadedGraphs& loaded = input_.loaded;
    std::vector<std::uint64_t> merged{loaded.repeated_edges, loaded.parallel_edges};
    ClusterReducer(cluster_, contributes).add_up(merged);
    loaded.repeated_edges = merged[0];
    loaded.parallel_edges = merged[1];
    if (request_.input.graph.parallel_edges == ParallelEdges::kJoin) unify_joined_labels();
  }

  // Gives the labels that were made by joining the same ids on every rank. All other labels agree
  // already, because every rank has read them in the same order.
  void unify_joined_labels() {
    GraphSet& graphs = input_.loaded.graphs;
    const LabelId first = input_.loaded.first_joined_label;
    const Dictionary local = std::exchange(graphs.edge_labels, {});
    Packer joined;
    for (LabelId label = 0; label < first; ++label) graphs.edge_labels.intern(local.text(label));
    for (LabelId label = first; label < local.size(); ++label) joined.text(local.text(label));
    std::set<std::string> texts;
    for (const Bytes& bytes : cluster_.all_gather(joined.take())) {
      for (Unpacker message(bytes); !message.done();) texts.emplace(message.text());
    }
    for (const std::string& text : texts) graphs.edge_labels.intern(text);
    for (Edge& edge : graphs.edges) {
      if (edge.label >= first) edge.label = graphs.edge_labels.intern(local.text(edge.label));
    }
  }

  const LoadRequest& request_;
  const DistributionOptions& options_;
  Cluster& cluster_;
  const Parallel& parallel_;
  LocalInput input_;
};

}  // namespace

LocalInput load_local_input(const LoadRequest& request, const DistributedContext& distributed,
                            const Parallel& parallel) {
  const PhaseStats::Entry entry(distributed.phase_stats, 0, Phase::kLoad);
  return LocalLoader(request, distributed, parallel).load();
}

}  // namespace lode::internal
