#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph_set.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// False for a graph without vertices.
bool is_connected(const GraphView& graph);

// Gives connected graphs of `patterns` codes over the labels and types of `graphs`. A graph that is
// numbered depth first keeps its numbers, so mined patterns share the starts of their codes. Any
// other gets a code that is not a DFS code, though its backward edges too leave the newest vertex.
class PatternCoder {
 public:
  PatternCoder(const GraphSet& patterns, const GraphSet& graphs, const EdgeTypes& types);

  // Returns false if the pattern has a label or type that the graphs lack.
  bool encode(GraphId id);

  // These describe the last pattern.
  LabelId root_label() const { return labels_[0]; }
  std::span<const CodeEdge> code() const { return code_; }
  // By the pattern's own vertex. It is empty if the numbers have stayed.
  std::span<const VertexId> vertex_of() const { return vertex_of_; }

  // All the patterns in the label ids of `graphs`, with 0 for a label that those lack.
  GraphSet translated_patterns() const;

 private:
  bool order_edges();
  void renumber();

  const GraphSet& patterns_;
  const EdgeTypes& types_;
  std::vector<std::optional<LabelId>> vertex_labels_;
  std::vector<std::optional<LabelId>> edge_labels_;
  std::vector<LabelId> labels_;
  std::vector<CodeEdge> edges_;  // Each from its higher end.
  std::vector<std::uint32_t> ends_;
  std::vector<CodeEdge> code_;
  std::vector<VertexId> vertex_of_;
};

}  // namespace lode::internal
