#include "apps/python/binding/pattern_store.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "apps/python/binding/packing.h"

namespace lode::python {
namespace {

void pack_details(const Pattern& pattern, std::string& bytes) {
  if (pattern.occurrences.empty() && pattern.embeddings.empty() && pattern.class_support.empty() &&
      pattern.smarts.empty() && !pattern.log10_p) {
    return;
  }
  pack_numbers(pattern.occurrences, bytes);
  pack_numbers(pattern.class_support, bytes);
  pack_text(pattern.smarts, bytes);
  for (const std::optional<double>& figure : {pattern.log10_p, pattern.odds_ratio}) {
    pack_number(figure ? 1 : 0, bytes);
    if (figure) pack_number(std::bit_cast<std::uint64_t>(*figure), bytes);
  }
  for (const Embedding& embedding : pattern.embeddings) {
    pack_number(embedding.graph, bytes);
    pack_numbers(embedding.vertices, bytes);
  }
}

void unpack_details(std::string_view bytes, Pattern& pattern) {
  if (bytes.empty()) return;
  Unpacker details(bytes);
  pattern.occurrences = details.numbers<std::size_t>();
  pattern.class_support = details.numbers<std::uint64_t>();
  pattern.smarts = details.text();
  for (std::optional<double>* const figure : {&pattern.log10_p, &pattern.odds_ratio}) {
    if (details.number() != 0) *figure = std::bit_cast<double>(details.number());
  }
  while (!details.is_done()) {
    pattern.embeddings.push_back({details.number(), details.numbers<std::uint32_t>()});
  }
}

bool is_same_edge(const Graph::Edge& a, const Graph::Edge& b) {
  return a.from == b.from && a.to == b.to && a.label == b.label;
}

}  // namespace

PatternStore::Index PatternStore::label_of(const std::string& text) {
  const auto [place, is_new] = label_ids_.try_emplace(text, static_cast<Index>(labels_.size()));
  if (is_new) labels_.push_back(text);
  return place->second;
}

void PatternStore::add_graph(const Pattern& pattern, Path& path) {
  path.vertices.resize(std::min(path.vertices.size(), pattern.unchanged_vertices));
  for (const std::string& label : std::span(pattern.graph.vertices).subspan(path.vertices.size())) {
    vertices_.push_back({path.vertices.empty() ? kNoLink : path.vertices.back(), label_of(label)});
    path.vertices.push_back(static_cast<Index>(vertices_.size() - 1));
  }
  path.edges.resize(std::min(path.edges.size(), pattern.unchanged_edges));
  for (const auto& [from, to, label] : std::span(pattern.graph.edges).subspan(path.edges.size())) {
    edges_.push_back({path.edges.empty() ? kNoLink : path.edges.back(), label_of(label), from, to});
    path.edges.push_back(static_cast<Index>(edges_.size() - 1));
  }
}

void PatternStore::add(const Pattern& pattern) {
  const Graph& graph = pattern.graph;
  if (std::max({records_.size(), vertices_.size(), edges_.size()}) + graph.vertices.size() +
          graph.edges.size() >=
      kNoLink) {
    throw LimitError(Message("there are too many patterns to hold; use iter_mine()"));
  }
  const auto known = std::ranges::find(paths_, &pattern, &Path::source);
  Path& path = known != paths_.end() ? *known : paths_.emplace_back(Path{&pattern});
  add_graph(pattern, path);
  pack_details(pattern, details_);
  records_.push_back({path.vertices.empty() ? kNoLink : path.vertices.back(),
                      path.edges.empty() ? kNoLink : path.edges.back(),
                      static_cast<std::uint32_t>(graph.edges.size()), pattern.exact,
                      pattern.support, details_.size()});
}

Graph PatternStore::graph(Index index) const {
  const Record& record = records_.at(index);
  Graph result;
  for (Index link = record.last_vertex; link != kNoLink; link = vertices_[link].before) {
    result.vertices.push_back(labels_[vertices_[link].label]);
  }
  std::ranges::reverse(result.vertices);
  result.edges.resize(record.edges);
  auto next = result.edges.rbegin();
  for (Index link = record.last_edge; link != kNoLink; link = edges_[link].before) {
    *next++ = {edges_[link].from, edges_[link].to, labels_[edges_[link].label]};
  }
  return result;
}

Pattern PatternStore::pattern(Index index) const {
  const Record& record = records_.at(index);
  Pattern result;
  result.graph = graph(index);
  result.support = record.support;
  result.exact = record.exact;
  const std::uint64_t begin = index == 0 ? 0 : records_[index - 1].details_end;
  unpack_details(std::string_view(details_).substr(begin, record.details_end - begin), result);
  return result;
}

void PatternStore::sort(std::vector<Index>& indices) const {
  const auto size_of = [&](Index index) { return std::pair(edges(index), ~support(index)); };
  std::ranges::sort(indices, {}, size_of);
  for (auto first = indices.begin(); first != indices.end();) {
    const auto last = std::ranges::upper_bound(first, indices.end(), size_of(*first), {}, size_of);
    std::vector<std::pair<std::string, Index>> equals;
    for (auto index = first; index != last; ++index) {
      const Graph own = graph(*index);
      std::string& key = equals.emplace_back("", *index).first;
      for (const std::string& label : own.vertices) pack_text(label, key);
      for (const auto& [from, to, label] : own.edges) {
        pack_numbers(std::vector{from, to}, key);
        pack_text(label, key);
      }
    }
    std::ranges::sort(equals);
    for (const auto& item : equals) *first++ = item.second;
  }
}

// A pattern is the numbers of vertices that it shares with the one before and that it adds, and
// their labels; the same for its edges; its support; whether that is exact; and its details.
std::string PatternStore::dump(const std::vector<Index>& indices) const {
  std::string bytes;
  Graph last;
  for (const Index index : indices) {
    Pattern own = pattern(index);
    const Graph& graph = own.graph;
    auto vertex = std::ranges::mismatch(graph.vertices, last.vertices).in1;
    pack_number(static_cast<std::uint64_t>(vertex - graph.vertices.begin()), bytes);
    pack_number(static_cast<std::uint64_t>(graph.vertices.end() - vertex), bytes);
    for (; vertex != graph.vertices.end(); ++vertex) pack_text(*vertex, bytes);
    auto edge = std::ranges::mismatch(graph.edges, last.edges, is_same_edge).in1;
    pack_number(static_cast<std::uint64_t>(edge - graph.edges.begin()), bytes);
    pack_number(static_cast<std::uint64_t>(graph.edges.end() - edge), bytes);
    for (; edge != graph.edges.end(); ++edge) {
      pack_number(edge->from, bytes);
      pack_number(edge->to, bytes);
      pack_text(edge->label, bytes);
    }
    pack_number(own.support, bytes);
    pack_number(own.exact ? 1 : 0, bytes);
    std::string details;
    pack_details(own, details);
    pack_text(details, bytes);
    last = std::move(own.graph);
  }
  return bytes;
}

PatternStore PatternStore::load(std::string_view bytes) {
  PatternStore store;
  Pattern pattern;
  for (Unpacker stored(bytes); !stored.is_done(); store.add(pattern)) {
    Graph graph = std::exchange(pattern, {}).graph;
    const auto keep_shared = [&](auto& items, std::size_t& shared) {
      shared = stored.number();
      if (shared > items.size()) Unpacker::refuse();
      items.resize(shared);
      return stored.length();
    };
    for (std::size_t left = keep_shared(graph.vertices, pattern.unchanged_vertices); left > 0;
         --left) {
      graph.vertices.emplace_back(stored.text());
    }
    for (std::size_t left = keep_shared(graph.edges, pattern.unchanged_edges); left > 0; --left) {
      graph.edges.push_back({static_cast<std::uint32_t>(stored.number()),
                             static_cast<std::uint32_t>(stored.number()),
                             std::string(stored.text())});
    }
    pattern.graph = std::move(graph);
    pattern.support = stored.number();
    pattern.exact = stored.number() != 0;
    unpack_details(stored.text(), pattern);
  }
  return store;
}

}  // namespace lode::python
