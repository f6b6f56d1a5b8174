#include "core/cluster/load/pieces.h"

#include "core/base/error.h"
#include "core/io/readers/detection/detection.h"
#include "core/io/readers/folders/folder_content.h"
#include "core/io/readers/tables/edge_rows.h"

namespace lode::internal {
namespace {

// The first line that begins a graph whatever came before it.
std::size_t find_graph_header(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('t', at)) != std::string_view::npos; ++at) {
    if (at > 0 && text[at - 1] != '\n') continue;
    const std::string_view line = trimmed(text.substr(at, text.find('\n', at) - at));
    if (line == "t" || (line.starts_with("t #") && line.find("-1") == std::string_view::npos)) {
      return at;
    }
  }
  return std::string_view::npos;
}

// Empty unless the format is one that can be read in pieces.
std::optional<GraphFormat> splittable_format(const TextPiece& piece, const Loading& loading) {
  const InputOptions& options = loading.request.input;
  std::optional<GraphFormat> format;
  const bool is_splittable = succeeds_everywhere(loading.cluster, [&] {
    Reading reading{loading.request.path, options, loading.parallel};
    format = options.format ? *options.format : detect_format(piece.sample(), reading);
    if (!reading.is_format_certain || !reading.builder.loaded().warnings.empty()) return false;
    if (format == GraphFormat::kEdges) {
      check_input_options(*format, options, reading.name);
      return is_plain(survey_edge_table(piece.sample(), reading)) &&
             !format_of_folder_around(loading.request.path);
    }
    return format == GraphFormat::kTve || format == GraphFormat::kSmiles;
  });
  return is_splittable ? format : std::nullopt;
}

std::optional<LoadedGraphs> parse_piece(const TextPiece& piece, GraphFormat format,
                                        const Loading& loading) {
  InputOptions options = loading.request.input;
  options.format = format;
  options.graph.is_piece = true;
  if (format == GraphFormat::kEdges) {
    options.graph.keeps_vertex_names = true;
    options.vertex_labels_path.clear();
    options.vertex_attribute.clear();
  }
  const PrefixSum pieces = prefix_sum(piece.text().empty() ? 0 : 1, loading.cluster);
  LoadedGraphs loaded{.format = name_of(format).words};
  const bool is_clean = succeeds_everywhere(loading.cluster, [&] {
    if (piece.text().empty()) return true;
    TextSource source = piece.open();
    loaded = load_graphs(source, options, loading.parallel);
    return loaded.warnings.size() == std::min(loaded.skipped, kSkipsShown) &&
           (!loaded.must_be_last || pieces.before + 1 == pieces.total);
  });
  if (!is_clean) return std::nullopt;
  // One process would warn of t/v/e text that has labels in one piece and none in another.
  const auto count_if = [](bool condition) { return std::uint64_t{condition ? 1U : 0U}; };
  const std::vector<std::uint64_t> sums = loading.cluster.sum(
      {loaded.graph_count, count_if(loaded.has_vertex_labels),
       count_if(!loaded.has_vertex_labels && loaded.vertices > 0), count_if(loaded.has_edge_labels),
       count_if(!loaded.has_edge_labels && loaded.listed_edges > 0), loaded.patterns.size()});
  const bool mixes_labels = (sums[1] > 0 && sums[2] > 0) || (sums[3] > 0 && sums[4] > 0);
  if (sums[0] == 0 || sums[0] > kMostIds || (format == GraphFormat::kTve && mixes_labels) ||
      sums[5] > 0) {
    return std::nullopt;
  }
  return loaded;
}

// Turns the positions within a piece into those within the file.
void settle_names(LoadedGraphs& piece, Cluster& cluster) {
  const std::uint64_t first = prefix_sum(piece.positions, cluster).before;
  GraphSet& graphs = piece.graphs;
  if (std::ranges::find(graphs.names, kPositionMark) == graphs.names.end()) return;
  GraphSet renamed;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const std::string_view name = graphs.name(id);
    renamed.end_graph(name.starts_with(kPositionMark)
                          ? std::to_string(first + whole_number(name.substr(1)).value_or(0))
                          : std::string(name));
  }
  graphs.names = std::move(renamed.names);
  graphs.name_start = std::move(renamed.name_start);
}

SomeGraphs join_database(LoadedGraphs piece, const Loading& loading) {
  Cluster& cluster = loading.cluster;
  settle_names(piece, cluster);
  GraphSet& graphs = piece.graphs;
  if (on_any_rank(graphs.classes.size() > 0, cluster)) {
    graphs.class_of.resize(graphs.size(), kNoClass);
    Dictionary spellings;
    const std::vector<std::uint32_t> spelling_of =
        unify(std::exchange(graphs.classes, {}), spellings, cluster);
    ClassNames names;
    std::vector<std::uint32_t> ids;
    for (std::uint32_t i = 0; i < spellings.size(); ++i) {
      ids.push_back(names.id_of(spellings.text(i), graphs.classes));
    }
    for (std::uint32_t& graph_class : graphs.class_of) {
      if (graph_class != kNoClass) graph_class = ids[spelling_of[graph_class]];
    }
  }
  const auto first = static_cast<GraphId>(prefix_sum(graphs.size(), cluster).before);
  SomeGraphs own{std::move(piece)};
  for (GraphId id = 0; id < own.loaded.graphs.size(); ++id) own.ids.push_back(first + id);
  unify_pieces(own.loaded, loading);
  merge_on_ranks(own.loaded, loading);
  return own;
}

}  // namespace

bool succeeds_everywhere(Cluster& cluster, const std::function<bool()>& work) {
  bool has_failed = true;
  try {
    has_failed = !work();
  } catch (const InputError&) {
  } catch (const UsageError&) {
  }
  return !on_any_rank(has_failed, cluster);
}

void unify_pieces(LoadedGraphs& piece, const Loading& loading) {
  constexpr std::size_t kAtOnce = 1 << 16;
  Cluster& cluster = loading.cluster;
  GraphSet& graphs = piece.graphs;
  const auto vertex_ids =
      unify(std::exchange(graphs.vertex_labels, {}), graphs.vertex_labels, cluster);
  const auto edge_ids = unify(std::exchange(graphs.edge_labels, {}), graphs.edge_labels, cluster);
  loading.parallel.for_ranges(graphs.labels.size(), kAtOnce,
                              [&](std::size_t begin, std::size_t end) {
                                for (std::size_t i = begin; i < end; ++i) {
                                  graphs.labels[i] = vertex_ids[graphs.labels[i]];
                                }
                              });
  loading.parallel.for_ranges(graphs.edges.size(), kAtOnce,
                              [&](std::size_t begin, std::size_t end) {
                                for (std::size_t i = begin; i < end; ++i) {
                                  graphs.edges[i].label = edge_ids[graphs.edges[i].label];
                                }
                              });
  const std::vector<std::uint64_t> sums =
      cluster.sum({piece.graph_count, piece.vertices, piece.listed_edges, piece.self_loops,
                   piece.skipped, piece.has_vertex_labels ? 1U : 0U,
                   piece.has_edge_labels ? 1U : 0U, graphs.are_molecules ? 1U : 0U});
  piece.graph_count = sums[0];
  piece.vertices = sums[1];
  piece.listed_edges = sums[2];
  piece.self_loops = sums[3];
  piece.skipped = sums[4];
  piece.has_vertex_labels = sums[5] > 0;
  piece.has_edge_labels = sums[6] > 0;
  graphs.are_molecules = sums[7] > 0;
  graphs.atom_labels = loading.request.input.atom_labels;
  graphs.directed = loading.request.input.graph.directed;

  Packer own;
  for (const std::string& warning : std::exchange(piece.warnings, {})) own.text(warning);
  for (const Bytes& bytes : cluster.gather_at_root(own.take())) {
    for (Unpacker message(bytes); !message.done() && piece.warnings.size() < kSkipsShown;) {
      piece.warnings.emplace_back(message.text());
    }
  }
}

ParsedInput parse_in_pieces(const Loading& loading) {
  const LoadRequest& request = loading.request;
  Cluster& cluster = loading.cluster;
  if (!request.input.encoding.empty()) return {};
  std::optional<TextPiece> piece = TextPiece::read(request.path, cluster, loading.parallel);
  const std::optional<GraphFormat> format =
      piece ? splittable_format(*piece, loading) : std::nullopt;
  if (!piece || !format) return {};

  if (format == GraphFormat::kTve) {
    const std::string_view text = piece->text();
    const std::size_t header = find_graph_header(text);
    const bool has_second = header != std::string_view::npos &&
                            (!cluster.is_root() ||
                             find_graph_header(text.substr(header + 1)) != std::string_view::npos);
    if (!on_any_rank(has_second, cluster)) {
      if (request.setting == Setting::kDatabase) return {};
      return {.network = parse_tve_network(*piece, loading)};
    }
    piece->start_at(header, cluster);
  }
  const Setting found = format == GraphFormat::kEdges ? Setting::kNetwork : Setting::kDatabase;
  if (request.setting.value_or(found) != found) return {};
  std::optional<LoadedGraphs> loaded = parse_piece(*piece, *format, loading);
  piece.reset();
  if (!loaded) return {};
  if (found == Setting::kNetwork) return {.network = number_edge_list(std::move(*loaded), loading)};
  // A single graph is a network.
  if (!request.setting && cluster.sum({loaded->graph_count})[0] == 1) return {};
  return {.database = join_database(std::move(*loaded), loading)};
}

}  // namespace lode::internal
