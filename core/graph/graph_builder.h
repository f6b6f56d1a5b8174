#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/parallel.h"
#include "core/graph/class_names.h"
#include "core/graph/graph_batch.h"
#include "core/graph/graph_listener.h"

namespace lode::internal {

// What to do with two different labels on one pair of vertices.
enum class ParallelEdges { kKeep, kFirst, kJoin };

struct GraphOptions {
  bool directed = false;
  bool ignore_vertex_labels = false;
  bool ignore_edge_labels = false;
  ParallelEdges parallel_edges = ParallelEdges::kKeep;
  bool keeps_loops = false;
  GraphListener* listener = nullptr;
  bool keeps_vertex_names = false;
  // Whether the text is a piece of a file that several ranks read. Its edges are then not merged,
  // and the names that are positions start with kPositionMark, as they count from the piece.
  bool is_piece = false;
};

inline constexpr char kPositionMark = '\xFF';

// What a file of mined patterns records about one pattern.
struct PatternFacts {
  struct InClass {
    std::string name;
    std::uint64_t support;
    double share;  // Of the class's graphs.
  };

  std::uint64_t support = 0;
  bool exact = true;
  std::vector<InClass> classes;
  std::string smarts;
  bool whole_rings = false;
  // If it was tested.
  std::optional<double> log10_p;
  std::optional<double> odds_ratio;  // Empty if it is not finite.
  std::string focus;
};

// An input, with counts of what was dropped or merged.
struct LoadedGraphs {
  GraphSet graphs;
  // These count the whole input, even if `graphs` is a part of it.
  std::uint64_t graph_count = 0;
  std::uint64_t vertices = 0;
  std::uint64_t listed_edges = 0;  // But for dropped self-loops.
  std::uint64_t self_loops = 0;    // Dropped.
  std::uint64_t repeated_edges = 0;
  std::uint64_t parallel_edges = 0;  // Edges with a further label, dropped or joined.
  std::uint64_t kept_loops = 0;
  std::uint64_t kept_parallel_edges = 0;

  LabelId first_joined_label = 0;  // The edge labels from here on were made by joining.
  // For a piece: the positions that its records have used up, and whether it must be the last.
  std::uint64_t positions = 0;
  bool must_be_last = false;

  std::string_view format;
  std::uint64_t skipped = 0;       // Invalid records.
  bool has_vertex_labels = false;  // Given by the input, and not ignored.
  bool has_edge_labels = false;
  std::vector<std::optional<PatternFacts>> patterns;  // By graph, up to the last that is one.
  std::vector<std::string> notes;                     // On what was assumed.
  std::vector<std::string> warnings;

  const PatternFacts* facts_of(GraphId id) const {
    return id < patterns.size() && patterns[id] ? &*patterns[id] : nullptr;
  }

  std::uint64_t edges() const { return listed_edges - repeated_edges - parallel_edges; }
};

// Collects vertices and edges as a reader meets them, and applies the rules that hold for every
// format: ignored labels, self-loops, repeated and parallel edges. `line` is for messages.
class GraphBuilder {
 public:
  GraphBuilder(std::string source, const GraphOptions& options);

  LabelId vertex_label(std::string_view text);
  LabelId edge_label(std::string_view text);
  LabelId no_vertex_label() {
    return no_vertex_label_ ? *no_vertex_label_
                            : no_vertex_label_.emplace(graphs().vertex_labels.intern(kNoLabel));
  }
  LabelId no_edge_label() {
    return no_edge_label_ ? *no_edge_label_
                          : no_edge_label_.emplace(graphs().edge_labels.intern(kNoLabel));
  }

  // These two add to the current graph. Vertices are numbered from 0 as they are added.
  VertexId add_vertex(LabelId label, const VertexName& name, std::uint64_t line) {
    const std::uint64_t id = result_.vertices - first_vertex_;
    if (id == kMostIds) refuse_size("vertices in one graph", line);
    if (options_.listener != nullptr) {
      options_.listener->add_vertex(label, name);
    } else {
      append(graphs().labels, label);
      if (options_.keeps_vertex_names) graphs().vertex_names.add(name);
    }
    ++result_.vertices;
    return static_cast<VertexId>(id);
  }

  [[gnu::always_inline]] void add_edge(VertexId from, VertexId to, LabelId label,
                                       std::uint64_t line) {
    if (from == to && !options_.keeps_loops) {
      ++result_.self_loops;
      return;
    }
    ++result_.listed_edges;
    if (!options_.directed && from > to) std::swap(from, to);
    const Edge edge{from, to, label};
    if (options_.listener != nullptr) return options_.listener->add_edge(edge, first_vertex_);
    if (graphs().edges.size() - first_edge_ == kMostIds) refuse_size("edges in one graph", line);
    append(graphs().edges, edge);
  }

  // Ends the current graph. If `name` is empty, its position names it.
  void end_graph(std::string_view name, std::uint64_t line, std::string_view graph_class = {});

  // These add in bulk. Call begin_batch() first, with an estimate of how many such batches are to
  // come, and place() before the batch is cleared or the builder finished.
  void begin_batch(GraphBatch& batch, double batches_left);
  // The vertices' names count upwards from `first_name`, and their lines from `line`.
  void add_vertices(GraphBatch& batch, GraphBatch::Range range, std::uint32_t first_name,
                    std::uint64_t line);
  // The edges' ends count the current graph's vertices from `first_name`.
  void add_edges(GraphBatch& batch, GraphBatch::Range range, std::uint32_t first_name,
                 std::uint64_t line);
  // The graphs must follow each other in the batch's arrays, and the current graph must be empty.
  void add_graphs(GraphBatch& batch, GraphBatch::Range range, bool have_classes);
  // For a reader that has no listener and needs no vertex names.
  void add_unlabelled_vertices(std::size_t count, const Parallel& parallel);
  // Copies what was added from the batch. Any thread may call it while another one adds.
  void place(GraphBatch& batch);

  // The name of a record that has none of its own.
  std::string name_for_position(std::uint64_t position) const {
    return (options_.is_piece ? std::string(1, kPositionMark) : "") + std::to_string(position);
  }

  // Says that the current graph is a mined pattern.
  void describe_pattern(PatternFacts facts);

  // What has been collected so far.
  LoadedGraphs& loaded() { return result_; }

  LoadedGraphs finish(const Parallel& parallel) &&;

 private:
  GraphSet& graphs() { return result_.graphs; }

  // An array may move only while no thread is in place().
  template <class T>
  void reserve(RawVector<T>& array, std::size_t more, double growth = 1) {
    if (array.size() + more <= array.capacity()) [[likely]] {
      return;
    }
    const std::lock_guard lock(moving_);
    const auto expected = static_cast<std::size_t>(static_cast<double>(more) * growth);
    array.reserve(array.size() + std::max({array.size(), more, expected}));
  }
  template <class T>
  void append(RawVector<T>& array, const T& item) {
    reserve(array, 1);
    array.push_back(item);
  }
  // Adds items that are not set yet, and returns the position of the first.
  template <class T>
  std::size_t extend(RawVector<T>& array, std::size_t more) {
    reserve(array, more);
    array.resize(array.size() + more);
    return array.size() - more;
  }

  void add_class(GraphId graph, std::string_view graph_class);
  void add_graph_singly(GraphBatch& batch, const GraphBatch::WholeGraph& graph);
  void place_now_or_later(GraphBatch& batch, const GraphBatch::Placement& placement);
  void copy(const GraphBatch& batch, const GraphBatch::Placement& placement);

  [[noreturn]] void refuse_size(std::string_view what, std::uint64_t line) const;

  std::string source_;
  GraphOptions options_;
  LoadedGraphs result_;
  std::optional<LabelId> no_vertex_label_;
  std::optional<LabelId> no_edge_label_;
  std::uint64_t first_vertex_ = 0;  // Of the current graph, in the whole input.
  std::uint64_t first_edge_ = 0;    // Of the current graph, among the edges that are kept.
  ClassNames class_names_;
  std::shared_mutex moving_;
};

}  // namespace lode::internal
