#pragma once

#include <lode/mining.h>
#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

namespace lode::python {

// Many patterns, in a few dozen bytes each. A pattern shares the start of its lists of vertices and
// of edges with the one that came before it, so it mostly adds one link to each.
class PatternStore {
 public:
  using Index = std::uint32_t;

  void add(const Pattern& pattern);

  std::size_t size() const { return records_.size(); }
  std::uint64_t support(Index index) const { return records_.at(index).support; }
  std::uint32_t edges(Index index) const { return records_.at(index).edges; }
  Graph graph(Index index) const;
  Pattern pattern(Index index) const;

  // Sorts by edges, then by falling support, and then by the graphs' texts.
  void sort(std::vector<Index>& indices) const;

  // Some of the patterns as bytes, which later releases must go on reading. load() throws
  // std::invalid_argument for any others.
  std::string dump(const std::vector<Index>& indices) const;
  static PatternStore load(std::string_view bytes);

 private:
  static constexpr Index kNoLink = UINT32_MAX;

  // A vertex or an edge, and the link of the one before it.
  struct VertexLink {
    Index before;
    Index label;
  };
  struct EdgeLink {
    Index before;
    Index label;
    std::uint32_t from;
    std::uint32_t to;
  };
  struct Record {
    Index last_vertex;
    Index last_edge;
    std::uint32_t edges;
    bool exact;
    std::uint64_t support;
    std::uint64_t details_end;
  };
  // The links of the last pattern from one source.
  struct Path {
    const Pattern* source = nullptr;
    std::vector<Index> vertices;
    std::vector<Index> edges;
  };

  Index label_of(const std::string& text);
  void add_graph(const Pattern& pattern, Path& path);

  std::vector<std::string> labels_;
  std::unordered_map<std::string, Index> label_ids_;
  std::deque<VertexLink> vertices_;
  std::deque<EdgeLink> edges_;
  std::deque<Record> records_;
  std::string details_;      // All else that a pattern has, packed. Most have nothing.
  std::vector<Path> paths_;  // About one for each thread.
};

}  // namespace lode::python
