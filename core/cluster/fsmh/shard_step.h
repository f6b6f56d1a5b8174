#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "core/cluster/fsmh/shard_count.h"
#include "core/database/embeddings/projection.h"

namespace lode::internal {

// A pattern of a sharded database, with its rows in this rank's shard.
struct ShardNode {
  ShardNode(Pattern own_pattern, std::uint64_t own_support)
      : pattern(std::move(own_pattern)), support(own_support) {}

  // The tail of the parent's candidates that starts with this node's own.
  std::span<Candidate> from_here() const { return std::span(parent->candidates).subspan(position); }

  Pattern pattern;
  std::uint64_t support;  // In all shards.
  // Null where a sweep starts. It is dropped after the node's round, unless the rows are borrowed.
  std::shared_ptr<ShardNode> parent;
  std::size_t position = 0;

  Arena arena;
  Branch branch;
  std::shared_ptr<const Projection> projection;
  std::vector<Candidate> candidates;  // Only the minimal ones keep their hits.
  std::uint64_t bytes = 0;            // Of the rows and hits in all shards.
  std::size_t promising = 0;          // The leading candidates whose subtrees must be searched.
  bool is_subsumed = false;
};

using ShardNodes = std::span<const std::shared_ptr<ShardNode>>;

// The step of the ordinary search, taken for many nodes at once in all shards. Wherever that step
// decides by a count or by all embeddings, the shards' findings are reduced first.
class ShardStep {
 public:
  // Builds the rows of a node that has no parent.
  using Seed = std::function<Branch(ShardNode&, Worker&)>;

  ShardStep(const MiningContext& context, ShardCount& counter)
      : context_(context), counter_(counter) {}

  // A collective. Finds the candidates of the nodes with fewer than `deepest` edges, and which
  // nodes are subsumed.
  void open(ShardNodes nodes, std::uint64_t min_support, std::uint32_t deepest, const Seed& seed);

 private:
  void list_extensions(ShardNode& node, ShardQuestion& question, const Seed& seed,
                       Worker& worker) const;
  void complete_extensions(ShardNode& node, ShardQuestion& question, std::vector<Candidate> wanted,
                           Worker& worker) const;
  void count_unlisted(ShardNode& node, ShardQuestion& question, std::vector<Candidate> wanted,
                      Worker& worker) const;
  void build_whole(ShardNode& node, Worker& worker) const;
  void find_subsumed(ShardNodes nodes);

  const MiningContext& context_;
  ShardCount& counter_;
};

}  // namespace lode::internal
