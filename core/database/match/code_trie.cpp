#include "core/database/match/code_trie.h"

#include <algorithm>
#include <bit>

#include "core/base/error.h"
#include "core/pattern/extensions.h"

namespace lode::internal {

CodeTrie::CodeTrie(PatternCoder coder, GraphId begin, GraphId end, const Parallel& parallel) {
  constexpr GraphId kPatternsBetweenChecks = 4096;
  std::vector<std::pair<std::uint32_t, GraphId>> ends;
  // The nodes of the last code. A mined pattern mostly starts as the one before it does.
  std::vector<std::uint32_t> path;
  for (GraphId id = begin; id < end; ++id) {
    if (id % kPatternsBetweenChecks == 0) parallel.check_stop();
    if (!coder.encode(id)) continue;
    if (path.empty() || nodes_[path[0]].edge.type != coder.root_label()) {
      path.assign(1, child_of(kRoot, {0, 0, coder.root_label()}));
    }
    const std::span<const CodeEdge> code = coder.code();
    std::size_t shared = 0;
    while (shared < std::min(code.size(), path.size() - 1) &&
           nodes_[path[shared + 1]].edge == code[shared]) {
      ++shared;
    }
    path.resize(shared + 1);
    for (const CodeEdge& edge : code.subspan(shared)) path.push_back(child_of(path.back(), edge));
    ends.emplace_back(path.back(), id);
    if (!coder.vertex_of().empty()) {
      renumbered_[id] = {coder.vertex_of().begin(), coder.vertex_of().end()};
    }
  }
  slots_ = {};
  link(ends);
}

std::size_t CodeTrie::slot_of(std::uint32_t parent, const CodeEdge& edge) const {
  for (std::size_t i =
           mix_bits(mix_bits(pack_pair(parent, edge.type)) + pack_pair(edge.from, edge.to));
       ; ++i) {
    const std::uint32_t node = slots_[i &= slots_.size() - 1];
    if (node == kRoot || (nodes_[node].parent == parent && nodes_[node].edge == edge)) return i;
  }
}

std::uint32_t CodeTrie::child_of(std::uint32_t parent, const CodeEdge& edge) {
  if (nodes_.size() >= kMostIds) {
    throw LimitError("the patterns have too many different edges; match fewer at a time");
  }
  if (2 * nodes_.size() >= slots_.size()) {
    slots_.assign(std::bit_ceil(8 * nodes_.size()), kRoot);
    for (std::uint32_t node = 1; node < nodes_.size(); ++node) {
      slots_[slot_of(nodes_[node].parent, nodes_[node].edge)] = node;
    }
  }
  std::uint32_t& node = slots_[slot_of(parent, edge)];
  if (node == kRoot) {
    node = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back({edge, parent});
  }
  return node;
}

// Fills the lists by counting sort. A child always comes after its parent.
void CodeTrie::link(std::span<const std::pair<std::uint32_t, GraphId>> ends) {
  const auto count = static_cast<std::uint32_t>(nodes_.size());
  nodes_.emplace_back();
  for (std::uint32_t node = count; node-- > 1;) {
    Node& parent = nodes_[nodes_[node].parent];
    const CodeEdge& edge = nodes_[node].edge;
    ++parent.first_child;
    parent.later_vertices |= nodes_[node].later_vertices | vertex_bit(std::min(edge.from, edge.to));
  }
  for (const auto& [node, id] : ends) ++nodes_[node].first_pattern;
  for (std::uint32_t node = 1; node <= count; ++node) {
    nodes_[node].first_child += nodes_[node - 1].first_child;
    nodes_[node].first_pattern += nodes_[node - 1].first_pattern;
  }
  children_.resize(count - 1);
  patterns_.resize(ends.size());
  for (std::uint32_t node = 1; node < count; ++node) {
    children_[--nodes_[nodes_[node].parent].first_child] = node;
  }
  for (const auto& [node, id] : ends) patterns_[--nodes_[node].first_pattern] = id;
  for (std::uint32_t node = 0; node < count; ++node) {
    std::sort(
        children_.begin() + nodes_[node].first_child,
        children_.begin() + nodes_[node + 1].first_child,
        [&](std::uint32_t a, std::uint32_t b) { return precedes(nodes_[a].edge, nodes_[b].edge); });
  }
}

}  // namespace lode::internal
