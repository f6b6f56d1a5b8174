// Reads the pieces of one graph in t/v/e text. Its vertex ids must count upwards, so that a rank
// needs only the first id to number the ends of its edges.

#include "core/cluster/load/graph_wire.h"
#include "core/cluster/load/pieces.h"
#include "core/io/readers/reading.h"
#include "core/io/readers/tve/tve_lines.h"

namespace lode::internal {
namespace {

using Kind = TveLines::Kind;

// What the other ranks must know of a piece.
struct PieceFacts {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t first_id = 0;
  std::uint64_t lowest_end = UINT32_MAX;
  // The first id of this piece must be at least this, or an edge comes before its vertex.
  std::uint64_t needed_first_id = 0;
  std::uint64_t label_forms = 0;  // Two bits for vertices with and without labels, two for edges.
  std::uint64_t has_degrees = 0;
  std::uint64_t has_end = 0;
};

struct PieceSlot {
  TextBlock block;
  TveLines lines;
  GraphBatch batch;
};

class PieceReader {
 public:
  PieceReader(Reading& reading, bool is_first) : builder_(reading.builder), is_first_(is_first) {}

  void add(PieceSlot& slot, double batches_left) {
    builder_.begin_batch(slot.batch, batches_left);
    for (const TveLines::Record& record : slot.lines.records()) {
      is_plain = is_plain && facts.has_end == 0 && add(slot, record);
    }
  }

  PieceFacts facts;
  std::vector<std::string> header;
  bool is_plain = true;

 private:
  bool add(PieceSlot& slot, const TveLines::Record& record) {
    if (record.kind == Kind::kHeader) {
      const std::span<const std::string> fields = slot.lines.texts(record);
      header.assign(fields.begin(), fields.end());
      return std::exchange(is_first_, false);
    }
    is_first_ = false;
    facts.has_end = record.kind == Kind::kEnd ? 1 : 0;
    if (record.kind == Kind::kEdges) {
      facts.label_forms |= record.has_labels ? 4 : 8;
      facts.edges += record.range.size();
      facts.lowest_end = std::min<std::uint64_t>(facts.lowest_end, record.low);
      const std::uint64_t end = std::uint64_t{record.high} + 1;
      facts.needed_first_id = std::max(facts.needed_first_id, end - std::min(end, facts.vertices));
      builder_.add_edges(slot.batch, record.range, 0, 0);
    } else if (record.kind == Kind::kVertices || record.kind == Kind::kVerticesWithDegrees) {
      if (facts.vertices == 0) facts.first_id = record.low;
      if (record.low != facts.first_id + facts.vertices) return false;
      facts.label_forms |= record.has_labels ? 1 : 2;
      facts.has_degrees |= record.kind == Kind::kVerticesWithDegrees ? 1 : 0;
      facts.vertices += record.range.size();
      builder_.add_vertices(slot.batch, record.range, record.low, 0);
    } else {
      return record.kind == Kind::kEnd;
    }
    return record.high < VertexName::kFirstWordCode;
  }

  GraphBuilder& builder_;
  bool is_first_;
};

// The facts of the whole file. Empty if the pieces do not fit together.
std::optional<PieceFacts> join_facts(const PieceFacts& own, Cluster& cluster) {
  Packer packed;
  packed.raw<PieceFacts>({&own, 1});
  PieceFacts all;
  std::vector<PieceFacts> pieces;
  for (const Bytes& bytes : cluster.all_gather(packed.take())) Unpacker(bytes).append_raw(pieces);
  for (const PieceFacts& piece : pieces) {
    if (all.vertices == 0) all.first_id = piece.first_id;
    const std::uint64_t next_id = all.first_id + all.vertices;
    if ((piece.vertices > 0 && piece.first_id != next_id) || piece.needed_first_id > next_id ||
        (piece.edges > 0 &&
         (piece.lowest_end < all.first_id || all.vertices + piece.vertices == 0)) ||
        (all.has_end != 0 && piece.vertices + piece.edges > 0)) {
      return std::nullopt;
    }
    all.vertices += piece.vertices;
    all.edges += piece.edges;
    all.label_forms |= piece.label_forms;
    all.has_degrees |= piece.has_degrees;
    all.has_end |= piece.has_end;
  }
  const bool mixes_labels = (all.label_forms & 3) == 3 || (all.label_forms & 12) == 12;
  return mixes_labels || all.vertices == 0 ? std::nullopt : std::optional(all);
}

// The graph's name. Empty unless the header is missing, "t", "t # NAME" or "t VERTICES EDGES".
std::string name_in(const std::vector<std::string>& header, const PieceFacts& all) {
  if (header.size() == 2 && whole_number(header[0]) == all.vertices &&
      whole_number(header[1]) == all.edges) {
    return "0";
  }
  if (all.has_degrees != 0) return "";
  if (header.empty()) return "0";
  return header.size() == 2 && header[0] == "#" ? header[1] : "";
}

}  // namespace

std::optional<ScatteredNetwork> parse_tve_network(const TextPiece& piece, const Loading& loading) {
  Cluster& cluster = loading.cluster;
  const InputOptions& given = loading.request.input;
  InputOptions options{.graph = given.graph};
  options.graph.is_piece = true;
  options.graph.keeps_vertex_names = false;
  Reading reading{loading.request.path, options, loading.parallel};
  PieceReader reader(reading, cluster.is_root());
  const bool is_plain = succeeds_everywhere(cluster, [&] {
    check_input_options(GraphFormat::kTve, given, loading.request.path);
    TextSource source = piece.open();
    reading.in_batches<PieceSlot>(
        source, [&](TextBlock& block) { return source.next(block); },
        [](PieceSlot& slot) { slot.lines.parse(slot.block, slot.batch); },
        [&](PieceSlot& slot, double batches_left) { reader.add(slot, batches_left); });
    return reader.is_plain && source.warnings().empty();
  });
  const std::optional<PieceFacts> all = is_plain ? join_facts(reader.facts, cluster) : std::nullopt;
  if (!all) return std::nullopt;
  const std::string name = cluster.broadcast(name_in(reader.header, *all));
  if (name.empty()) return std::nullopt;

  LoadedGraphs loaded = std::move(reading).finish();
  loaded.format = name_of(GraphFormat::kTve).words;
  loaded.graph_count = cluster.is_root() ? 1 : 0;
  unify_pieces(loaded, loading);
  const auto first_id = static_cast<VertexId>(all->first_id);
  for (Edge& edge : loaded.graphs.edges) {
    edge = {edge.from - first_id, edge.to - first_id, edge.label};
  }
  Packer names;
  for (std::uint64_t i = 0; given.graph.keeps_vertex_names && i < reader.facts.vertices; ++i) {
    pack_name({static_cast<std::uint32_t>(reader.facts.first_id + i), {}}, names);
  }
  ScatteredNetwork network{summary_of(loaded)};
  if (reader.facts.vertices > 0) {
    network.vertices.push_back({static_cast<VertexId>(reader.facts.first_id) - first_id,
                                std::move(loaded.graphs.labels), names.take()});
  }
  network.edges.push_back({cluster.rank(), std::move(loaded.graphs.edges)});
  Packer outline;
  outline.text(name);
  network.outline = (outline << 0 << all->vertices).take();
  return network;
}

}  // namespace lode::internal
