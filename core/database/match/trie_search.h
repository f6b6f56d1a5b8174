#pragma once

#include <functional>

#include "core/database/match/code_trie.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// A graph, by its id and by its place in a store.
struct StoredGraph {
  GraphId id;
  std::uint32_t position;
  const GraphStore* store;
};

// Gets a node at which patterns end, their code, and the graphs that hold it, in no order.
using TrieVisitor = std::function<void(std::uint32_t node, const Pattern&, std::span<StoredGraph>)>;

// Lets the miner's rows follow the trie through the graphs [begin, end), so that patterns share the
// work for the start of their codes. Single vertices are not visited.
void search_trie(const CodeTrie& trie, GraphId begin, GraphId end, const MiningContext& context,
                 Worker& worker, const TrieVisitor& visit);

}  // namespace lode::internal
