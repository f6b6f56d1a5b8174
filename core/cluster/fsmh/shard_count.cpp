#include "core/cluster/fsmh/shard_count.h"

#include <algorithm>
#include <map>

#include "core/cluster/pattern_wire.h"
#include "core/database/search/counting.h"
#include "core/pattern/extensions.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {
namespace {

void pack_candidate(const Candidate& candidate, Packer& message) {
  pack_edge(candidate.extension.edge, message);
  message << candidate.extension.column << candidate.extension.from_column
          << (candidate.minimal ? 1 : 0);
}

Candidate unpack_candidate(Unpacker& message, const EdgeTypes& types) {
  const CodeEdge edge = unpack_edge(message);
  return {{edge, types[edge.type].ordinal, message.number(), message.number()},
          0,
          message.wide() != 0,
          nullptr};
}

bool candidate_precedes(const Candidate& a, const Candidate& b) {
  return precedes(a.extension.edge, b.extension.edge);
}

}  // namespace

void ShardCount::count(std::span<ShardNode> nodes, const Need& need, const Map& map,
                       const Build& build) {
  const std::size_t level = nodes[0].pattern.edge_count() + 1;
  const LocalNeed local_need = [&](const ShardNode& node, std::uint32_t graphs) {
    // This is the global threshold, scaled by this shard's fraction of the pattern's graphs and
    // rounded up. Neither factor exceeds 32 bits, so the product cannot overflow.
    const std::uint64_t needed = std::min(need(node), node.support + 1);
    return std::max<std::uint64_t>(1, (needed * graphs + node.support - 1) / node.support);
  };
  {
    const PhaseStats::Entry entry(distributed_.phase_stats, level, Phase::kCount);
    for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
      Arena& arena = arenas_[worker.index()];
      nodes[i].candidates.clear();
      keep(nodes[i], map(i, local_need, worker, arena), arena);
    });
  }
  std::vector<std::vector<Candidate>> wanted = shortlist(nodes, need, local_need);
  {
    const PhaseStats::Entry entry(distributed_.phase_stats, level, Phase::kCount);
    for_each(nodes.size(), [&](std::size_t i, Worker& worker) {
      if (!wanted[i].empty() && std::exchange(nodes[i].unbuilt_graphs, 0) > 0) {
        nodes[i].branch = build(i, worker, arenas_[worker.index()]);
      }
      count_missing(nodes[i], std::move(wanted[i]), worker);
    });
  }

  const PhaseStats::Entry entry(distributed_.phase_stats, level, Phase::kReduce);
  std::vector<std::uint64_t> supports;
  for (const ShardNode& node : nodes) {
    for (const Candidate& candidate : node.candidates) supports.push_back(candidate.support);
  }
  supports = distributed_.cluster.sum(std::move(supports));
  distributed_.phase_stats.level(level).by_exact_count += supports.size();
  auto next = supports.begin();
  for (ShardNode& node : nodes) {
    for (Candidate& candidate : node.candidates) {
      candidate.support = static_cast<std::uint32_t>(*next++);
    }
    std::erase_if(node.candidates,
                  [&](const Candidate& candidate) { return candidate.support < need(node); });
  }
}

void ShardCount::keep(ShardNode& node, std::span<const Candidate> candidates, Arena& arena) const {
  for (Candidate candidate : candidates) {
    const std::size_t segments = candidate.minimal ? node.branch.segments.size() : 0;
    const std::span<std::span<Hit>> hits = arena.allocate<std::span<Hit>>(segments);
    for (std::size_t i = 0; i < segments; ++i) hits[i] = arena.copy<Hit>(candidate.hits[i]);
    candidate.hits = hits.data();
    node.candidates.push_back(candidate);
  }
}

// Returns, for each node, the extensions that may still be frequent. One rank sums each node's
// lists. A shard that does not list an extension holds it in at most `slack` graphs, which is one
// less than its local threshold, so the sum is an upper bound.
std::vector<std::vector<Candidate>> ShardCount::shortlist(std::span<const ShardNode> nodes,
                                                          const Need& need,
                                                          const LocalNeed& local_need) {
  Cluster& cluster = distributed_.cluster;
  const std::size_t level = nodes[0].pattern.edge_count() + 1;
  const PhaseStats::Entry entry(distributed_.phase_stats, level, Phase::kReduce);
  std::vector<Packer> outgoing(cluster.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::uint64_t slack = local_need(nodes[i], nodes[i].local_graphs()) - 1;
    Packer& message = outgoing[i % cluster.size()] << slack << nodes[i].candidates.size();
    for (const Candidate& candidate : nodes[i].candidates) {
      pack_candidate(candidate, message);
      message << candidate.support - slack;
    }
  }
  std::vector<Bytes> messages = cluster.exchange(take_all(outgoing));
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  Packer verdicts;
  for (std::size_t i = cluster.rank(); i < nodes.size(); i += cluster.size()) {
    std::uint64_t slack = 0;
    std::map<Candidate, std::uint64_t, decltype(&candidate_precedes)> excess(candidate_precedes);
    for (Unpacker& message : readers) {
      slack += message.wide();
      for (std::size_t left = message.length(); left > 0; --left) {
        std::uint64_t& sum = excess[unpack_candidate(message, context_.types)];
        sum += message.wide();
      }
    }
    verdicts << std::erase_if(
        excess, [&](const auto& item) { return slack + item.second < need(nodes[i]); });
    verdicts << excess.size();
    for (const auto& item : excess) pack_candidate(item.first, verdicts);
  }

  messages = cluster.all_gather(verdicts.take());
  readers = std::vector<Unpacker>(messages.begin(), messages.end());
  LevelStats& level_stats = distributed_.phase_stats.level(level);
  std::vector<std::vector<Candidate>> wanted(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Unpacker& message = readers[i % cluster.size()];
    const std::uint64_t dropped = message.wide();
    wanted[i].resize(message.length());
    for (Candidate& candidate : wanted[i]) candidate = unpack_candidate(message, context_.types);
    level_stats.by_first_round += dropped;
    level_stats.candidates += dropped + wanted[i].size();
  }
  return wanted;
}

void ShardCount::count_missing(ShardNode& node, std::vector<Candidate> wanted, Worker& worker) {
  const auto find = [](std::span<const Candidate> list, const Candidate& like) {
    const auto place = std::ranges::lower_bound(list, like, candidate_precedes);
    return place != list.end() && place->extension.edge == like.extension.edge ? &*place : nullptr;
  };
  const std::vector<Candidate> known = std::exchange(node.candidates, {});
  std::vector<Extension> missing;
  for (const Candidate& candidate : wanted) {
    if (find(known, candidate) == nullptr) missing.push_back(candidate.extension);
  }
  const std::span<const Candidate> counted =
      count_extensions(context_, worker, node.pattern, node.branch.segments, missing, 1);
  const std::vector<std::span<Hit>> no_hits(missing.empty() ? 0 : node.branch.segments.size());
  for (Candidate& candidate : wanted) {
    if (const Candidate* const old = find(known, candidate)) {
      node.candidates.push_back(*old);
      continue;
    }
    const Candidate* const here = find(counted, candidate);
    candidate.support = here != nullptr ? here->support : 0;
    candidate.hits = here != nullptr ? here->hits : no_hits.data();
    keep(node, {&candidate, 1}, arenas_[worker.index()]);
  }
}

std::vector<Arena::Mark> ShardCount::mark() const {
  std::vector<Arena::Mark> marks;
  marks.reserve(arenas_.size());
  for (const Arena& arena : arenas_) marks.push_back(arena.mark());
  return marks;
}

void ShardCount::release(std::span<const Arena::Mark> marks) {
  for (std::size_t i = 0; i < arenas_.size(); ++i) arenas_[i].release(marks[i]);
}

void ShardCount::for_each(std::size_t count,
                          const std::function<void(std::size_t, Worker&)>& body) {
  stats_.append(run_each_item(count, body, runtime_));
  if (!stats_.complete) throw Cancelled();
}

}  // namespace lode::internal
