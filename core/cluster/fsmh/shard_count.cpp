#include "core/cluster/fsmh/shard_count.h"

#include <algorithm>

#include "core/cluster/pattern_wire.h"
#include "core/database/search/counting.h"
#include "core/pattern/extensions.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {
namespace {

void pack_mask(const ExtensionMask& mask, Packer& message) {
  message << mask.followers << (mask.repeats ? 1 : 0);
}

void add_to_mask(Unpacker& message, ExtensionMask& mask) {
  mask.followers |= static_cast<TypeMask>(message.wide());
  mask.repeats = message.wide() != 0 || mask.repeats;
}

// A shard that does not list an extension holds it in at most `slack` graphs, which is one less
// than its local threshold. So each count is sent as its excess over that.
Bytes pack_list(const ShardQuestion& question) {
  if (question.local_graphs == 0) return {};
  const std::uint64_t slack = question.local_need() - 1;
  Packer message;
  pack_mask(question.mask, message << slack);
  pack_code(question.safe_edges, message);
  for (const Candidate& candidate : question.candidates) {
    pack_edge(candidate.extension.edge, message);
    message << candidate.support - slack;
  }
  return message.take();
}

std::vector<Candidate> unpack_shortlist(Unpacker message, ShardQuestion& question,
                                        std::uint64_t& dropped) {
  dropped = message.wide();
  add_to_mask(message, question.mask);
  question.safe_edges = unpack_code(message);
  std::vector<Candidate> wanted;
  while (!message.done()) {
    const CodeEdge edge = unpack_edge(message);
    const std::uint64_t flags = message.wide();
    const std::uint64_t slack = question.local_need() - 1;
    const auto least = static_cast<std::uint32_t>(slack - std::min(slack, message.wide()));
    wanted.push_back({{edge, question.pattern->types()[edge.type].ordinal, 0},
                      std::max(1U, least),
                      (flags & 1) != 0,
                      nullptr,
                      (flags & 2) != 0});
  }
  return wanted;
}

}  // namespace

void ShardCount::count(std::span<ShardQuestion> questions, bool judges, const List& list,
                       const Complete& complete) {
  PhaseStats& phase_stats = distributed_.phase_stats;
  const std::size_t level = questions[0].pattern->edge_count() + 1;
  std::vector<Bytes> lists(questions.size());
  {
    const PhaseStats::Entry entry(phase_stats, level, Phase::kCount);
    for_each(questions.size(), [&](std::size_t i, Worker& worker) {
      list(i, worker);
      lists[i] = pack_list(questions[i]);
    });
  }
  std::vector<Bytes> messages;
  {
    const PhaseStats::Entry entry(phase_stats, level, Phase::kReduce);
    messages = shortlist(questions, std::move(lists), judges);
  }
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  std::vector<std::string_view> shortlists;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    shortlists.push_back(readers[i % readers.size()].text());
  }
  std::vector<std::uint64_t> dropped(questions.size());
  {
    const PhaseStats::Entry entry(phase_stats, level, Phase::kCount);
    for_each(questions.size(), [&](std::size_t i, Worker& worker) {
      complete(i, unpack_shortlist(Unpacker(shortlists[i]), questions[i], dropped[i]), worker);
    });
  }
  for (std::size_t i = 0; i < questions.size(); ++i) {
    LevelStats& stats = phase_stats.level(questions[i].pattern->edge_count() + 1);
    stats.by_first_round += dropped[i];
    stats.by_exact_count += questions[i].candidates.size();
    stats.candidates += dropped[i] + questions[i].candidates.size();
  }
  const PhaseStats::Entry entry(phase_stats, level, Phase::kReduce);
  add_up(questions);
}

// The ranks take the questions in turn, and each merges the lists of its own.
std::vector<Bytes> ShardCount::shortlist(std::span<ShardQuestion> questions,
                                         std::vector<Bytes> lists, bool judges) {
  Cluster& cluster = distributed_.cluster;
  const unsigned ranks = cluster.size();
  std::vector<Packer> outgoing(ranks);
  for (std::size_t i = 0; i < lists.size(); ++i) outgoing[i % ranks].text(lists[i]);
  const std::vector<Bytes> messages = cluster.exchange(take_all(outgoing));
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  std::vector<std::string_view> received;
  while (!readers[0].done()) {
    for (Unpacker& message : readers) received.push_back(message.text());
  }
  lists.resize(received.size() / ranks);
  for_each(lists.size(), [&](std::size_t i, Worker& worker) {
    lists[i] = merge_lists(questions[i * ranks + cluster.rank()],
                           std::span(received).subspan(i * ranks, ranks), judges, worker);
  });
  Packer own;
  for (const Bytes& merged : lists) own.text(merged);
  return cluster.all_gather(own.take());
}

Bytes ShardCount::merge_lists(ShardQuestion& question, std::span<const std::string_view> lists,
                              bool judges, const Worker& worker) const {
  std::uint64_t slack = 0;
  std::optional<std::vector<CodeEdge>> safe_edges;
  std::vector<std::pair<CodeEdge, std::uint64_t>> excesses;
  for (const std::string_view list : lists) {
    if (list.empty()) continue;
    Unpacker message(list);
    slack += message.wide();
    add_to_mask(message, question.mask);
    std::vector<CodeEdge> listed = unpack_code(message);
    if (safe_edges) {
      std::erase_if(
          listed, [&](const CodeEdge& edge) { return std::ranges::count(*safe_edges, edge) == 0; });
    }
    safe_edges = std::move(listed);
    while (!message.done()) {
      const CodeEdge edge = unpack_edge(message);
      excesses.emplace_back(edge, message.wide());
    }
  }
  std::ranges::sort(excesses,
                    [](const auto& a, const auto& b) { return precedes(a.first, b.first); });

  Packer kept;
  std::uint64_t dropped = 0;
  for (auto item = excesses.begin(); item != excesses.end();) {
    const CodeEdge edge = item->first;
    std::uint64_t bound = slack;
    for (; item != excesses.end() && item->first == edge; ++item) bound += item->second;
    Verdict verdict{Minimality::kMinimal, false};
    if (bound >= question.need && judges) {
      verdict = judge_extension(context_, worker, *question.pattern, question.is_rigid, edge);
    }
    // No descendant can use such an extension, so it is not counted, and taken to be frequent.
    const bool is_useless = verdict.minimality == Minimality::kSmallerEarlier;
    if (is_useless) allow_in_mask(*question.pattern, edge, question.mask);
    if (bound < question.need || is_useless) {
      ++dropped;
      continue;
    }
    pack_edge(edge, kept);
    kept << (judges && verdict.minimality == Minimality::kMinimal ? 1 : 0) +
                (verdict.is_rigid ? 2 : 0);
    kept << bound - question.need;
  }
  Packer message;
  pack_mask(question.mask, message << dropped);
  pack_code(safe_edges.value_or(std::vector<CodeEdge>()), message);
  return message.take() + kept.take();
}

void ShardCount::add_up(std::span<ShardQuestion> questions) {
  std::vector<std::uint64_t> supports;
  for (const ShardQuestion& question : questions) {
    for (const Candidate& candidate : question.candidates) supports.push_back(candidate.support);
    supports.push_back(question.bytes);
  }
  supports = distributed_.cluster.sum(std::move(supports));
  auto next = supports.begin();
  for (ShardQuestion& question : questions) {
    for (Candidate& candidate : question.candidates) {
      candidate.support = static_cast<std::uint32_t>(*next++);
      if (candidate.support < question.need) continue;
      allow_in_mask(*question.pattern, candidate.extension.edge, question.mask);
    }
    question.bytes = *next++;
    std::erase_if(question.candidates,
                  [&](const Candidate& candidate) { return candidate.support < question.need; });
  }
}

void ShardCount::for_each(std::size_t count,
                          const std::function<void(std::size_t, Worker&)>& body) {
  stats_.append(run_each_item(count, body, context_.runtime));
  if (!stats_.complete) throw Cancelled();
}

}  // namespace lode::internal
