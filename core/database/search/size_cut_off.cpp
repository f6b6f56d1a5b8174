#include "core/database/search/size_cut_off.h"

#include <algorithm>

#include "core/database/search/whole_row.h"

namespace lode::internal {
namespace {

class ReachableSize {
 public:
  ReachableSize(const Query& query, const Pattern& pattern, std::span<const Candidate> candidates,
                std::size_t fewest)
      : query_(query), pattern_(pattern), candidates_(candidates), fewest_(fewest) {}

  // The number of leading candidates that reach a bound in this row.
  std::size_t leading_in(const WholeRow& row) {
    reached_.clear();
    half_edges_ = 2 * std::uint64_t{pattern_.edge_count()};
    std::size_t leading = candidates_.size();
    for (; leading > fewest_; --leading) {
      follow(row, candidates_[leading - 1].extension.edge);
      if (is_at_bound()) break;
    }
    return leading;
  }

 private:
  bool is_at_bound() const {
    return half_edges_ / 2 >= query_.max_edges ||
           pattern_.vertex_count() + reached_.size() >= query_.max_vertices;
  }

  void add(Image vertex, TypeId type) {
    if (std::ranges::count(reached_, vertex, &std::pair<Image, LabelId>::first) > 0) return;
    reached_.emplace_back(vertex, pattern_.types()[type].labels.to);
  }

  void follow(const WholeRow& row, const CodeEdge& edge) {
    std::size_t next = reached_.size();
    half_edges_ += edge.forward() ? 0 : 2;
    row.any_neighbour(row.image(edge.from), edge.type, [&](Image target) {
      if (!edge.forward() || !row.is_free(target)) return false;
      half_edges_ += 2;
      add(target, edge.type);
      return is_at_bound();
    });
    for (; next < reached_.size() && !is_at_bound(); ++next) {
      const Image source = reached_[next].first;
      row.any_edge(source, reached_[next].second, [&](Image target, TypeId type) {
        if (std::min(type, pattern_.types()[type].reverse) < pattern_.edges()[0].type ||
            !row.is_free(target)) {
          return false;
        }
        half_edges_ += target == source ? 2 : 1;
        add(target, type);
        return is_at_bound();
      });
    }
  }

  const Query& query_;
  const Pattern& pattern_;
  std::span<const Candidate> candidates_;
  std::size_t fewest_;
  std::vector<std::pair<Image, LabelId>> reached_;
  std::uint64_t half_edges_ = 0;
};

}  // namespace

std::size_t candidates_reaching_bounds(const Query& query, const Pattern& pattern,
                                       std::span<const Segment> segments,
                                       std::span<const Candidate> candidates, std::size_t fewest) {
  if (query.max_edges == kUnbounded && query.max_vertices == kUnbounded) return fewest;
  ReachableSize reach(query, pattern, candidates, fewest);
  std::vector<std::size_t> by_graph;
  std::uint64_t reaching_with_all = 0;
  for (const Segment& segment : segments) {
    for (std::uint32_t group = 0; group < segment.groups; ++group) {
      std::size_t& leading = by_graph.emplace_back(fewest);
      for (std::uint32_t row = segment.starts[group];
           row < segment.starts[group + 1] && leading < candidates.size(); ++row) {
        leading = std::max(leading, reach.leading_in(WholeRow(pattern, segment, row)));
      }
      if (leading == candidates.size() && ++reaching_with_all >= query.min_support) return leading;
    }
  }
  const auto deciding =
      by_graph.begin() +
      static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(query.min_support, by_graph.size()) - 1);
  std::nth_element(by_graph.begin(), deciding, by_graph.end(), std::greater<>());
  return *deciding;
}

}  // namespace lode::internal
