#include "core/pattern/spelling.h"

#include <fmt/format.h>

#include "core/pattern/canonical.h"

namespace lode::internal {

// With all counts at 0, types are ordered by their texts.
std::string canonical_spelling(const Pattern& pattern, const GraphSet& graphs,
                               const std::function<void()>& check_stop) {
  if (pattern.edge_count() == 0) return std::string(graphs.vertex_labels.text(pattern.label(0)));
  GraphSet own;
  own.directed = graphs.directed;
  std::vector<LabelId> labels;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    labels.push_back(own.vertex_labels.intern(graphs.vertex_labels.text(pattern.label(vertex))));
  }
  std::vector<LabelTriple> triples;
  std::vector<CountedEdge> distinct;
  for (const CodeEdge& edge : pattern.edges()) {
    const EdgeType& type = pattern.types()[edge.type];
    const LabelId label = own.edge_labels.intern(graphs.edge_labels.text(type.labels.edge));
    const LabelTriple triple = LabelTriple::of(
        labels, type.incoming ? Edge{edge.to, edge.from, label} : Edge{edge.from, edge.to, label});
    const auto is_same = [&](const CountedEdge& known) {
      return known.labels == triple || (!own.directed && known.labels == triple.reversed());
    };
    if (std::ranges::none_of(distinct, is_same)) distinct.push_back({triple, 0});
    triples.push_back(triple);
  }
  const EdgeTypes types(distinct, own);
  Pattern recoded(types, labels[0]);
  for (std::size_t i = 0; i < triples.size(); ++i) {
    const CodeEdge& edge = pattern.edges()[i];
    const TypeId type = types.find(triples[i]);
    recoded.push(
        {edge.from, edge.to, pattern.types()[edge.type].incoming ? types[type].reverse : type});
  }
  MinimalityTest test;
  const Renumbered canonical = canonical_form(recoded, test, check_stop);
  std::string text;
  for (const CodeEdge& edge : canonical.pattern.edges()) {
    const EdgeType& type = types[edge.type];
    fmt::format_to(std::back_inserter(text), "{} {} {:d}", edge.from, edge.to, type.incoming);
    for (const std::string_view label :
         {own.vertex_labels.text(type.labels.from), own.edge_labels.text(type.labels.edge),
          own.vertex_labels.text(type.labels.to)}) {
      fmt::format_to(std::back_inserter(text), " {}:{}", label.size(), label);
    }
  }
  return text;
}

}  // namespace lode::internal
