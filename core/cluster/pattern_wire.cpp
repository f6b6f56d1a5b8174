#include "core/cluster/pattern_wire.h"

#include <algorithm>

namespace lode::internal {

void pack_edge(const CodeEdge& edge, Packer& message) {
  message << edge.from << edge.to << edge.type;
}

CodeEdge unpack_edge(Unpacker& message) {
  return {message.number(), message.number(), message.number()};
}

void pack_code(std::span<const CodeEdge> code, Packer& message) {
  message << code.size();
  for (const CodeEdge& edge : code) pack_edge(edge, message);
}

std::vector<CodeEdge> unpack_code(Unpacker& message) {
  std::vector<CodeEdge> code(message.length());
  for (CodeEdge& edge : code) edge = unpack_edge(message);
  return code;
}

void PatternPacker::add(const FoundPattern& found) {
  const std::span<const CodeEdge> code = found.pattern.edges();
  const auto parting = std::ranges::mismatch(code, last_).in1;
  last_.resize(static_cast<std::size_t>(parting - code.begin()));
  pack_code({parting, code.end()}, message_ << last_.size());
  last_.insert(last_.end(), parting, code.end());
  message_ << 2 * found.support + (found.exact ? 0 : 1);
  message_.ascending(found.graphs);
  message_.list(found.embeddings);
}

Bytes PatternPacker::take() {
  last_.clear();
  return message_.take();
}

FoundPattern PatternUnpacker::next(Unpacker& message) {
  const std::uint64_t shared = message.wide();
  const std::size_t added = message.length();
  if (shared > (pattern_ ? pattern_->edge_count() : 0) || shared + added == 0) {
    throw BrokenMessage();
  }
  while (pattern_ && pattern_->edge_count() > shared) pattern_->pop();
  for (std::size_t i = 0; i < added; ++i) push(unpack_edge(message), shared + i == 0);

  const std::uint64_t support = message.wide();
  graphs_.clear();
  message.ascending(graphs_);
  embeddings_.clear();
  message.list(embeddings_);
  return {*pattern_, support / 2, graphs_, support % 2 == 0, embeddings_};
}

void PatternUnpacker::push(const CodeEdge& edge, bool is_first) {
  if (edge.type >= types_->size()) throw BrokenMessage();
  const LabelTriple& labels = (*types_)[edge.type].labels;
  if (is_first) pattern_.emplace(*types_, labels.from);
  const VertexId vertices = pattern_->vertex_count();
  const bool fits =
      edge.from < vertices && pattern_->label(edge.from) == labels.from &&
      edge.is_loop() == types_->is_loop(edge.type) &&
      (edge.to == vertices || (edge.to <= edge.from && pattern_->label(edge.to) == labels.to));
  if (!fits) throw BrokenMessage();
  pattern_->push(edge);
}

}  // namespace lode::internal
