#include "core/database/match/match.h"
#include <fmt/format.h>
#include <algorithm>
#include <map>
#include "core/base/error.h"
#include "core/database/embeddings/listing.h"
#include "core/database/index/label_counts.h"
#include "core/mining/run.h"
#include "core/pattern/coding.h"
#include "core/pattern/extensions.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {
namespace {

struct StorePlace {
  const GraphStore* store = nullptr;
  std::uint32_t graph = 0;
};

using CodeKey = std::vector<std::array<std::uint32_t, 3>>;

// A pattern is looked for only in the graphs that hold its rarest edge, or in those that hold an
// earlier pattern whose code is a prefix of its own, whichever are fewer. For mined patterns, that
// prefix is usually the parent.
class PatternMatch {
 public:
  PatternMatch(const GraphSet& graphs, std::uint32_t most_embeddings, const RuntimeOptions& runtime)
      : graphs_(graphs),
        most_embeddings_(most_embeddings),
        runtime_(runtime),
        types_(frequent_edge_types(graphs, 1, parallel_of(runtime))),
        stores_(build_graph_stores(graphs, types_, Form::kOneWord, parallel_of(runtime),
                                   most_embeddings > 0)),
        places_(graphs.size()),
        by_label_(graphs_by_label(graphs)),
        by_type_(types_.size()),
        matchers_(runtime.threads) {
    for (const GraphStore& store : stores_) {
      for (std::uint32_t i = 0; i + 1 < store.graphs.size(); ++i) {
        places_[store.graphs[i].id] = {&store, i};
      }
    }
    for (GraphId id = 0; id < graphs.size(); ++id) {
      for (const Edge& edge : graphs.graph(id).edges) {
        std::vector<GraphId>& occurrences = occurrences_of(types_.find(graphs.graph(id), edge));
        if (occurrences.empty() || occurrences.back() != id) occurrences.push_back(id);
      }
    }
  }

  std::vector<Match> run(const GraphSet& patterns) {
    matches_.resize(patterns.size());
    std::map<std::size_t, std::vector<GraphId>> by_size;
    for (GraphId id = 0; id < patterns.size(); ++id) {
      by_size[patterns.graph(id).edges.size()].push_back(id);
    }
    for (const auto& level : by_size) {
      const std::vector<GraphId>& ids = level.second;
      std::vector<CodeKey> codes(ids.size());
      const auto match_one = [&](std::size_t i, Worker& worker) {
        codes[i] = match(patterns, ids[i], worker);
      };
      if (!run_each_item(ids.size(), match_one, runtime_).complete) throw Cancelled();
      for (std::size_t i = 0; i < ids.size(); ++i) known_.emplace(std::move(codes[i]), ids[i]);
    }
    return std::move(matches_);
  }

 private:
  struct alignas(128) OwnMatcher {
    Matcher matcher;
  };

  std::vector<GraphId>& occurrences_of(TypeId type) {
    return by_type_[std::min(type, types_[type].reverse)];
  }

  CodeKey match(const GraphSet& patterns, GraphId id, Worker& worker) {
    const std::optional<Renumbered> coded = code_of(patterns, id, graphs_, types_);
    if (!coded) return {};
    const Pattern& pattern = coded->pattern;
    if (pattern.edge_count() == 0) {
      const std::vector<GraphId>& occurrences = by_label_[pattern.label(0)];
      matches_[id] = {occurrences,
                      list_embeddings(graphs_, pattern.label(0), occurrences, most_embeddings_)};
      return {};
    }
    CodeKey code;
    for (const CodeEdge& edge : pattern.edges()) code.push_back({edge.from, edge.to, edge.type});
    matches_[id] = search(*coded, smallest_superset(code), worker);
    return code;
  }

  std::span<const GraphId> smallest_superset(CodeKey code) {
    std::span<const GraphId> graphs_to_search = occurrences_of(code[0][2]);
    const auto consider = [&](std::span<const GraphId> occurrences) {
      if (occurrences.size() < graphs_to_search.size()) graphs_to_search = occurrences;
    };
    for (const auto& [from, to, type] : code) consider(occurrences_of(type));
    while (code.size() > 1 && !known_.contains(code)) code.pop_back();
    if (const auto prefix = known_.find(code); prefix != known_.end()) {
      consider(matches_[prefix->second].graphs);
    }
    return graphs_to_search;
  }

  Match search(const Renumbered& coded, std::span<const GraphId> graphs_to_search, Worker& worker) {
    constexpr std::size_t kGraphsAtOnce = 2048;
    std::vector<Match> pieces((graphs_to_search.size() + kGraphsAtOnce - 1) / kGraphsAtOnce);
    worker.for_each(pieces.size(), [&](std::size_t piece, Worker& helper) {
      Matcher& matcher = matchers_[helper.index()].matcher;
      matcher.prepare(coded.pattern);
      for (std::size_t i = piece * kGraphsAtOnce;
           i < std::min(graphs_to_search.size(), (piece + 1) * kGraphsAtOnce); ++i) {
        const auto [store, graph] = places_[graphs_to_search[i]];
        if (!matcher.find(*store, graph, helper)) continue;
        pieces[piece].graphs.push_back(graphs_to_search[i]);
        if (most_embeddings_ > 0) {
          append_embeddings(matcher, *store, graph, most_embeddings_, helper,
                            pieces[piece].embeddings);
        }
      }
    });
    Match whole;
    for (const auto& [occurrences, embeddings] : pieces) {
      whole.graphs.insert(whole.graphs.end(), occurrences.begin(), occurrences.end());
      for (std::size_t start = 0; start < embeddings.size(); start += 1 + coded.vertex_of.size()) {
        whole.embeddings.push_back(embeddings[start]);
        for (const VertexId vertex : coded.vertex_of) {
          whole.embeddings.push_back(embeddings[start + 1 + vertex]);
        }
      }
    }
    return whole;
  }

  const GraphSet& graphs_;
  std::uint32_t most_embeddings_;
  const RuntimeOptions& runtime_;
  EdgeTypes types_;
  std::vector<GraphStore> stores_;
  std::vector<StorePlace> places_;
  std::vector<std::vector<GraphId>> by_label_;
  std::vector<std::vector<GraphId>> by_type_;
  std::vector<OwnMatcher> matchers_;
  std::map<CodeKey, GraphId> known_;
  std::vector<Match> matches_;
};

}  // namespace

std::vector<Match> match_patterns(const GraphSet& patterns, const std::string& patterns_file,
                                  const GraphSet& graphs, std::uint32_t most_embeddings,
                                  const RuntimeOptions& runtime) {
  for (GraphId id = 0; id < patterns.size(); ++id) {
    if (is_connected(patterns.graph(id))) continue;
    throw InputError(patterns_file,
                     fmt::format("pattern {} is empty or in several pieces; make it one connected "
                                 "graph, and give the patterns before the input",
                                 quoted_excerpt(patterns.name(id))));
  }
  return PatternMatch(graphs, most_embeddings, runtime).run(patterns);
}

}  // namespace lode::internal
