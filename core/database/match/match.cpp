#include "core/database/match/match.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/database/embeddings/listing.h"
#include "core/database/index/index.h"
#include "core/database/match/trie_search.h"
#include "core/graph/rings.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {
namespace {

// The matches of some patterns in a range of graphs.
struct MatchBlock {
  struct Record {
    GraphId pattern;
    std::uint32_t graphs;
    std::uint64_t first_graph;   // In `graphs` and `copies`.
    std::uint64_t first_number;  // In `embeddings`.
    std::uint64_t end_number;
  };

  void begin_record(GraphId pattern) {
    records.push_back({pattern, 0, graphs.size(), embeddings.size(), 0});
  }
  void end_record() {
    records.back().graphs = static_cast<std::uint32_t>(graphs.size() - records.back().first_graph);
    records.back().end_number = embeddings.size();
  }

  std::vector<Record> records;  // In the end, by pattern.
  RawVector<GraphId> graphs;
  std::vector<std::uint64_t> copies;
  Embeddings embeddings;
};

// Chooses how many items to take next, so that their matches stay near a budget.
std::uint64_t next_batch_size(std::uint64_t size, std::uint64_t matches, std::uint64_t budget) {
  constexpr std::uint64_t kMostGrowth = 8;
  return std::clamp<std::uint64_t>(size * budget / (matches + 1), 1, kMostGrowth * size);
}

// The first batch is small enough even if everything matches.
constexpr std::uint64_t kFirstBudgetFactor = 32;

class PatternMatch {
 public:
  explicit PatternMatch(const MatchJob& job)
      : job_(job),
        parallel_(parallel_of(job.runtime)),
        query_{.embeddings = job.most_embeddings},
        index_(index_database(job.graphs, query_, job.tuning, parallel_)),
        context_(index_.context(query_, job.tuning, job.runtime)),
        coder_(job.patterns, job.graphs, index_.types),
        supports_(job.patterns.size()) {
    check_connected();
    if (job.counts_copies) index_patterns();
  }

  std::vector<std::uint64_t> by_graph(const std::function<void(const FeatureRows&)>& take) && {
    const CodeTrie trie(coder_, 0, job_.patterns.size(), parallel_);
    const std::uint64_t budget = job_.tuning.held_matches;
    const std::uint64_t threads = job_.runtime.threads;
    std::uint64_t size =
        std::max(threads, kFirstBudgetFactor * budget / (job_.patterns.size() + 1));
    for (GraphId begin = 0, end = 0; begin < job_.graphs.size(); begin = end) {
      size = std::min(size, threads * kGraphsPerBlock);
      end = static_cast<GraphId>(std::min<std::uint64_t>(job_.graphs.size(), begin + size));
      const std::vector<GraphId> cuts = cut_into_blocks(begin, end);
      std::vector<FeatureRows> rows(cuts.size() - 1);
      for_each(rows.size(), [&](std::size_t i, Worker& worker) {
        rows[i] = rows_of(search(trie, cuts[i], cuts[i + 1], false, worker), cuts[i], cuts[i + 1]);
      });
      std::uint64_t matches = 0;
      for (const FeatureRows& some : rows) {
        take(some);
        matches += some.patterns.size();
      }
      size = std::max(threads, next_batch_size(size, matches, budget));
    }
    return std::move(supports_);
  }

  std::vector<std::uint64_t> by_pattern(const std::function<void(GraphId, const Match&)>& take) && {
    const std::vector<GraphId> cuts = cut_into_blocks(0, job_.graphs.size());
    const std::uint64_t budget = job_.tuning.held_matches;
    std::uint64_t size = 1 + budget / (job_.graphs.size() + 1);
    for (GraphId begin = 0, end = 0; begin < job_.patterns.size(); begin = end) {
      end = static_cast<GraphId>(std::min<std::uint64_t>(job_.patterns.size(), begin + size));
      const CodeTrie trie(coder_, begin, end, parallel_);
      std::vector<MatchBlock> blocks(cuts.size() - 1);
      for_each(blocks.size(), [&](std::size_t i, Worker& worker) {
        blocks[i] = search(trie, cuts[i], cuts[i + 1], true, worker);
      });
      std::vector<std::size_t> next(blocks.size());
      std::uint64_t numbers = 0;
      for (GraphId pattern = begin; pattern < end; ++pattern) {
        Match match;
        for (std::size_t i = 0; i < blocks.size(); ++i) {
          if (next[i] < blocks[i].records.size() && blocks[i].records[next[i]].pattern == pattern) {
            append(blocks[i], blocks[i].records[next[i]++], match);
          }
        }
        parallel_.check_stop();
        take(pattern, match);
        numbers += match.graphs.size() + match.embeddings.size();
      }
      size = next_batch_size(size, numbers, budget);
    }
    return std::move(supports_);
  }

 private:
  // The graphs of a block stay in the cache while all patterns pass through them.
  static constexpr std::uint64_t kGraphsPerBlock = 1024;

  void for_each(std::size_t count, const std::function<void(std::size_t, Worker&)>& body) const {
    if (!run_each_item(count, body, job_.runtime).complete) throw Cancelled();
  }

  void check_connected() const {
    constexpr std::size_t kPatternsPerRange = 4096;
    parallel_.for_ranges(
        job_.patterns.size(), kPatternsPerRange, [&](std::size_t begin, std::size_t end) {
          for (auto id = static_cast<GraphId>(begin); id < end; ++id) {
            if (is_connected(job_.patterns.graph(id))) continue;
            throw InputError(
                job_.patterns_file,
                fmt::format("pattern {} is empty or in several pieces; make it one connected "
                            "graph, and give the patterns before the input",
                            quoted_excerpt(job_.patterns.name(id))));
          }
        });
  }

  // The maps of a pattern into itself say how many maps each of its copies has.
  void index_patterns() {
    pattern_stores_ =
        build_graph_stores(coder_.translated_patterns(), index_.types, {Form::kSparse}, parallel_);
    stored_patterns_.resize(job_.patterns.size());
    for (const GraphStore& store : pattern_stores_) {
      for (std::uint32_t i = 0; i + 1 < store.graphs.size(); ++i) {
        stored_patterns_[store.graphs[i].id] = i;
      }
    }
  }

  std::vector<GraphId> cut_into_blocks(GraphId begin, GraphId end) const {
    const std::uint64_t graphs = end - begin;
    const std::uint64_t blocks = std::max(std::min<std::uint64_t>(graphs, job_.runtime.threads),
                                          (graphs + kGraphsPerBlock - 1) / kGraphsPerBlock);
    std::vector<GraphId> cuts{begin};
    for (std::uint64_t i = 1; i <= blocks; ++i) {
      cuts.push_back(begin + static_cast<GraphId>(graphs * i / blocks));
    }
    return cuts;
  }

  MatchBlock search(const CodeTrie& trie, GraphId begin, GraphId end, bool sorts_graphs,
                    Worker& worker) {
    MatchBlock block;
    match_vertices(trie, begin, end, block);
    search_trie(trie, begin, end, context_, worker,
                [&](std::uint32_t node, const Pattern& pattern, std::span<StoredGraph> graphs) {
                  if (sorts_graphs && !std::ranges::is_sorted(graphs, {}, &StoredGraph::id)) {
                    std::ranges::sort(graphs, {}, &StoredGraph::id);
                  }
                  for (const GraphId id : trie.patterns(node)) {
                    block.begin_record(id);
                    block.graphs.resize(block.graphs.size() + graphs.size());
                    std::ranges::transform(graphs,
                                           block.graphs.data() + block.records.back().first_graph,
                                           &StoredGraph::id);
                    if (job_.counts_copies || job_.most_embeddings > 0) {
                      add_details(trie, id, pattern, graphs, worker, block);
                    }
                    block.end_record();
                  }
                });
    std::ranges::sort(block.records, {}, &MatchBlock::Record::pattern);
    for (const MatchBlock::Record& record : block.records) {
      std::atomic_ref(supports_[record.pattern])
          .fetch_add(record.graphs, std::memory_order_relaxed);
    }
    return block;
  }

  // Rows skip what is symmetric, so copies and embeddings take a search of their own.
  void add_details(const CodeTrie& trie, GraphId id, const Pattern& pattern,
                   std::span<const StoredGraph> graphs, const Worker& worker,
                   MatchBlock& block) const {
    Matcher& matcher = context_.scratch(worker).matcher;
    matcher.prepare(pattern);
    if (job_.counts_copies) {
      const std::uint64_t maps_per_copy =
          matcher.count_maps(pattern_stores_[0], stored_patterns_[id], worker);
      for (const StoredGraph& graph : graphs) {
        block.copies.push_back(matcher.count_maps(*graph.store, graph.position, worker) /
                               maps_per_copy);
      }
    }
    if (job_.most_embeddings == 0) return;
    Embeddings coded;
    for (const StoredGraph& graph : graphs) {
      append_embeddings(matcher, *graph.store, graph.position, job_.most_embeddings, worker, coded);
    }
    std::vector<std::uint32_t> order{0};
    for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
      order.push_back(1 + trie.vertex_of(id, vertex));
    }
    for (std::size_t start = 0; start < coded.size(); start += order.size()) {
      for (const std::uint32_t position : order) {
        block.embeddings.push_back(coded[start + position]);
      }
    }
  }

  // The stores lack the vertices that have no edge.
  void match_vertices(const CodeTrie& trie, GraphId begin, GraphId end, MatchBlock& block) const {
    std::map<LabelId, std::pair<std::uint32_t, std::vector<std::pair<GraphId, VertexId>>>> wanted;
    for (const std::uint32_t node : trie.children(CodeTrie::kRoot)) {
      if (!trie.patterns(node).empty()) wanted[trie[node].edge.type].first = node;
    }
    for (GraphId id = begin; id < end && !wanted.empty(); ++id) {
      const std::span<const LabelId> labels = job_.graphs.graph(id).labels;
      for (VertexId vertex = 0; vertex < labels.size(); ++vertex) {
        if (const auto found = wanted.find(labels[vertex]); found != wanted.end()) {
          found->second.second.emplace_back(id, vertex);
        }
      }
    }
    for (const auto& [label, found] : wanted) {
      for (const GraphId pattern : trie.patterns(found.first)) {
        add_vertices(pattern, found.second, block);
      }
    }
  }

  void add_vertices(GraphId pattern, std::span<const std::pair<GraphId, VertexId>> images,
                    MatchBlock& block) const {
    block.begin_record(pattern);
    for (std::size_t first = 0, end = 0; first < images.size(); first = end) {
      for (; end < images.size() && images[end].first == images[first].first; ++end) {
        if (end - first < job_.most_embeddings) {
          block.embeddings.insert(block.embeddings.end(), {images[end].first, images[end].second});
        }
      }
      block.graphs.push_back(images[first].first);
      if (job_.counts_copies) block.copies.push_back(end - first);
    }
    block.end_record();
  }

  static FeatureRows rows_of(const MatchBlock& block, GraphId begin, GraphId end) {
    FeatureRows rows{begin, std::vector<std::uint64_t>(end - begin + 1),
                     RawVector<GraphId>(block.graphs.size()),
                     RawVector<std::uint64_t>(block.copies.size())};
    for (const GraphId graph : block.graphs) ++rows.starts[graph - begin + 1];
    std::partial_sum(rows.starts.begin(), rows.starts.end(), rows.starts.begin());
    std::vector<std::uint64_t> next = rows.starts;
    for (const MatchBlock::Record& record : block.records) {
      for (std::uint64_t i = record.first_graph; i < record.first_graph + record.graphs; ++i) {
        const std::uint64_t entry = next[block.graphs[i] - begin]++;
        rows.patterns[entry] = record.pattern;
        if (!block.copies.empty()) rows.copies[entry] = block.copies[i];
      }
    }
    return rows;
  }

  static void append(const MatchBlock& block, const MatchBlock::Record& record, Match& match) {
    const auto copy = [](const auto& from, std::uint64_t first, std::uint64_t count, auto& to) {
      if (!from.empty()) to.insert(to.end(), from.data() + first, from.data() + first + count);
    };
    copy(block.graphs, record.first_graph, record.graphs, match.graphs);
    copy(block.copies, record.first_graph, record.graphs, match.copies);
    copy(block.embeddings, record.first_number, record.end_number - record.first_number,
         match.embeddings);
  }

  const MatchJob& job_;
  Parallel parallel_;
  Query query_;
  DatabaseIndex index_;
  MiningContext context_;
  PatternCoder coder_;
  std::vector<GraphStore> pattern_stores_;
  std::vector<std::uint32_t> stored_patterns_;  // By pattern: its position in the one store.
  std::vector<std::uint64_t> supports_;
};

template <class Run>
std::vector<std::uint64_t> run_match(const MatchJob& job, const Run& run) {
  if (!job.whole_rings) return run(PatternMatch(job));
  const GraphSet patterns = with_ring_labels(job.patterns, parallel_of(job.runtime));
  const GraphSet graphs = with_ring_labels(job.graphs, parallel_of(job.runtime));
  const MatchJob marked{patterns,    job.patterns_file,   graphs,
                        job.runtime, job.most_embeddings, job.counts_copies,
                        job.tuning};
  return run(PatternMatch(marked));
}

}  // namespace

std::vector<std::uint64_t> match_by_pattern(
    const MatchJob& job, const std::function<void(GraphId, const Match&)>& take) {
  return run_match(job, [&](PatternMatch&& match) { return std::move(match).by_pattern(take); });
}

std::vector<std::uint64_t> match_by_graph(const MatchJob& job,
                                          const std::function<void(const FeatureRows&)>& take) {
  return run_match(job, [&](PatternMatch&& match) { return std::move(match).by_graph(take); });
}

}  // namespace lode::internal
