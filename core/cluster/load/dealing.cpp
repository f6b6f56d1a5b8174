// The root parses the input, and sends it to the ranks a few megabytes at a time.

#include "core/base/error.h"
#include "core/cluster/agreement.h"
#include "core/cluster/load/graph_wire.h"
#include "core/io/readers/rereading.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// The first number of each round's messages.
enum Round : std::uint64_t { kGraphs, kNetworkChunk, kRestart, kEnd };

// Thrown when what was being dealt as a network turns out to be a database.
struct SecondGraph : std::exception {};

// Takes what the root sends, on every rank.
class Receiver {
 public:
  explicit Receiver(const Loading& loading) : loading_(loading) {}

  // A collective, for which only the root gives messages. Returns false after the last.
  bool exchange(std::vector<Bytes> messages) {
    const Bytes bytes = std::move(loading_.cluster.exchange(std::move(messages))[0]);
    Unpacker message(bytes);
    const std::uint64_t round = message.wide();
    const std::string_view body = message.text();
    if (round == kRestart) parsed = {};
    if (round == kGraphs) {
      if (!parsed.database) parsed.database.emplace();
      unpack_graphs({Bytes(body)}, loading_.request.input.graph.keeps_vertex_names,
                    *parsed.database);
    }
    if (round == kNetworkChunk && !parsed.network) parsed.network.emplace();
    if (Unpacker chunk(body); round == kNetworkChunk && !chunk.done()) {
      ScatteredNetwork::Vertices& vertices = parsed.network->vertices.emplace_back();
      vertices.first = chunk.number();
      chunk.raw(vertices.labels);
      vertices.names = chunk.text();
      ScatteredNetwork::Edges& edges = parsed.network->edges.emplace_back();
      edges.sequence = chunk.wide();
      chunk.raw(edges.edges);
    }
    return round != kEnd;
  }

  ParsedInput parsed;

 private:
  const Loading& loading_;
};

class Dealer : public GraphListener {
 public:
  Dealer(const Loading& loading, std::optional<Setting> setting, Receiver& receiver)
      : receiver_(receiver),
        keeps_names_(loading.request.input.graph.keeps_vertex_names),
        chunk_items_(loading.options.tuning.items_per_chunk),
        is_guessed_(!setting),
        setting_(setting),
        shards_(loading.cluster, loading.options.balance),
        outgoing_(loading.cluster.size()) {}

  void add_vertex(LabelId label, const VertexName& name) override {
    continue_graph();
    labels_.push_back(label);
    if (keeps_names_) pack_name(name, names_);
    ++graph_vertices_;
  }

  void add_edge(const Edge& edge, std::uint64_t first_vertex) override {
    continue_graph();
    const auto first = static_cast<VertexId>(setting_ == Setting::kNetwork ? first_vertex : 0);
    edges_.push_back({first + edge.from, first + edge.to, edge.label});
  }

  void end_graph(std::string_view name, std::uint32_t graph_class) override {
    continue_graph();
    if (keeps_names_ && setting_ != Setting::kDatabase) {
      outline_.text(name);
      outline_ << graph_class + 1 << graph_vertices_;
    }
    graph_vertices_ = 0;
    last_name_ = name;
    last_class_ = graph_class;
    ++graphs_;
    if (setting_ == Setting::kDatabase) deal_graph();
  }

  // Returns the outline of a network.
  Bytes finish() {
    if (setting_ == Setting::kDatabase) {
      send(kGraphs);
    } else {
      deal_chunk();
      send(kNetworkChunk);
    }
    return outline_.take();
  }

  void send(Round round) {
    std::vector<Bytes> messages;
    for (Packer& body : outgoing_) {
      Packer message;
      (message << round).text(body.take());
      messages.push_back(message.take());
    }
    held_items_ = 0;
    receiver_.exchange(std::move(messages));
  }

 private:
  // Without a setting, a second graph makes a database, and a large first graph a network.
  void continue_graph() {
    if (is_guessed_ && graphs_ == 1) {
      if (setting_ == Setting::kNetwork) throw SecondGraph();
      is_guessed_ = false;
      setting_ = Setting::kDatabase;
      deal_graph();
    }
    if (setting_ == Setting::kDatabase || labels_.size() + edges_.size() < chunk_items_) return;
    setting_ = Setting::kNetwork;
    deal_chunk();
    if (chunks_ % kChunksPerRound == 0 || chunks_ % outgoing_.size() == 0) send(kNetworkChunk);
  }

  void deal_graph() {
    const GraphView graph{labels_, edges_};
    pack_graph({graphs_ - 1, last_name_, last_class_, graph, names_.take()},
               outgoing_[shards_.rank_for(graph)]);
    held_items_ += 1 + labels_.size() + edges_.size();
    labels_.clear();
    edges_.clear();
    if (held_items_ >= kChunksPerRound * chunk_items_) send(kGraphs);
  }

  void deal_chunk() {
    if (dealt_vertices_ + labels_.size() > kMostIds) {
      throw InputError("the network has over " + std::to_string(kMostIds) +
                       " vertices, which is the limit; split it");
    }
    Packer& message = outgoing_[chunks_ % outgoing_.size()];
    (message << dealt_vertices_).raw<LabelId>(labels_);
    message.text(names_.take());
    (message << chunks_++).raw<Edge>(edges_);
    dealt_vertices_ += labels_.size();
    labels_.clear();
    edges_.clear();
  }

  static constexpr std::size_t kChunksPerRound = 8;

  Receiver& receiver_;
  bool keeps_names_;
  std::size_t chunk_items_;
  bool is_guessed_;
  std::optional<Setting> setting_;
  ShardDealer shards_;
  std::vector<Packer> outgoing_;
  std::size_t held_items_ = 0;

  // The current graph or chunk.
  std::vector<LabelId> labels_;
  std::vector<Edge> edges_;
  Packer names_;
  std::string last_name_;
  std::uint32_t last_class_ = kNoClass;

  GraphId graphs_ = 0;
  std::uint64_t graph_vertices_ = 0;
  std::uint64_t dealt_vertices_ = 0;
  std::uint64_t chunks_ = 0;
  Packer outline_;
};

LoadedGraphs deal(const Loading& loading, std::optional<Setting> setting, Receiver& receiver,
                  Bytes& outline) {
  const std::string& path = loading.request.path;
  Dealer dealer(loading, setting, receiver);
  InputOptions options = loading.request.input;
  options.graph.listener = &dealer;
  try {
    LoadedGraphs summary = load_graphs(path, options, loading.parallel);
    outline = dealer.finish();
    dealer.send(kEnd);
    return summary;
  } catch (const SecondGraph&) {
    dealer.send(kRestart);
  } catch (const InputError&) {
    dealer.send(kEnd);
    throw;
  }
  if (estimate_text_bytes(path)) return deal(loading, Setting::kDatabase, receiver, outline);
  dealer.send(kEnd);
  throw InputError(path,
                   "its first graph is so large that it was split as a network, but another "
                   "follows; give " +
                       option_name("setting"));
}

}  // namespace

ParsedInput parse_at_root(const Loading& loading) {
  Cluster& cluster = loading.cluster;
  Receiver receiver(loading);
  LoadedGraphs at_root;
  Bytes outline;
  share_input_error(cluster, [&] {
    if (cluster.is_root()) at_root = deal(loading, loading.request.setting, receiver, outline);
    while (!cluster.is_root() && receiver.exchange(std::vector<Bytes>(cluster.size()))) {
    }
  });
  ParsedInput& parsed = receiver.parsed;
  LoadedGraphs& loaded = parsed.database ? parsed.database->loaded : parsed.network.value().summary;
  unpack_summary(cluster.broadcast(pack_summary(at_root)), loaded);
  loaded.notes = std::move(at_root.notes);
  loaded.warnings = std::move(at_root.warnings);
  if (parsed.network) parsed.network->outline = std::move(outline);
  if (parsed.database) {
    settle_classes(loaded.graphs);
    merge_on_ranks(loaded, loading);
  }
  return std::move(parsed);
}

}  // namespace lode::internal
