#include "core/pattern/canonical.h"

namespace lode::internal {
namespace {

// Recodes a pattern depth first. It takes the given half-edges, and after them the smallest edge at
// each step.
class GreedyWalk {
 public:
  GreedyWalk(const Pattern& source, std::span<const std::uint32_t> first_half_edges,
             std::optional<std::uint32_t> left_out)
      : source_(source),
        image_{source.half_edge(Pattern::opposite(first_half_edges[0])).to},
        result_{Pattern(source.types(), source.label(image_[0])),
                std::vector(source.vertex_count(), kNoVertex)},
        is_taken_(source.edge_count()) {
    result_.vertex_of[image_[0]] = 0;
    if (left_out) is_taken_[*left_out] = true;
    for (const std::uint32_t half_edge : first_half_edges) take(half_edge);
  }

  Renumbered finish() && {
    for (VertexId vertex = result_.pattern.rightmost();;) {
      if (const std::uint32_t half_edge = smallest_at(image_[vertex]); half_edge != Pattern::kEnd) {
        take(half_edge);
        vertex = result_.pattern.rightmost();
      } else if (vertex == 0) {
        return std::move(result_);
      } else {
        vertex = result_.pattern.parent(vertex);
      }
    }
  }

 private:
  // kNoVertex is the largest number, so forward edges come after backward ones.
  std::uint32_t smallest_at(VertexId vertex) const {
    std::uint32_t best = Pattern::kEnd;
    std::uint64_t best_key = UINT64_MAX;
    for (std::uint32_t i = source_.first_half_edge(vertex); i != Pattern::kEnd;
         i = source_.half_edge(i).next) {
      const std::uint64_t key =
          pack_pair(result_.vertex_of[source_.half_edge(i).to], source_.half_edge(i).type);
      if (is_taken_[i / 2] || key >= best_key) continue;
      best = i;
      best_key = key;
    }
    return best;
  }

  void take(std::uint32_t index) {
    const Pattern::HalfEdge& half = source_.half_edge(index);
    std::vector<VertexId>& number = result_.vertex_of;
    if (number[half.to] == kNoVertex) {
      number[half.to] = static_cast<VertexId>(image_.size());
      image_.push_back(half.to);
    }
    is_taken_[index / 2] = true;
    result_.pattern.push(
        {number[source_.half_edge(Pattern::opposite(index)).to], number[half.to], half.type});
  }

  const Pattern& source_;
  std::vector<VertexId> image_;
  Renumbered result_;
  std::vector<bool> is_taken_;
};

// Starts from a greedy code, and follows each smaller one that the minimality test finds.
Renumbered minimise(Renumbered best, MinimalityTest& test,
                    const std::function<void()>& check_stop) {
  for (;;) {
    const std::span<const std::uint32_t> smaller = test.smaller_walk(best.pattern, check_stop);
    if (smaller.empty()) return best;
    Renumbered better = GreedyWalk(best.pattern, smaller, std::nullopt).finish();
    for (VertexId& vertex : best.vertex_of) {
      if (vertex != kNoVertex) vertex = better.vertex_of[vertex];
    }
    best.pattern = std::move(better.pattern);
  }
}

Renumbered greedy_code(const Pattern& pattern, std::optional<std::uint32_t> left_out) {
  std::uint32_t start = left_out == 0 ? 2 : 0;
  for (std::uint32_t i = 0; i < 2 * pattern.edge_count(); ++i) {
    if (i / 2 != left_out && pattern.half_edge(i).type < pattern.half_edge(start).type) start = i;
  }
  return GreedyWalk(pattern, {&start, 1}, left_out).finish();
}

}  // namespace

Renumbered canonical_form(const Pattern& pattern, MinimalityTest& test,
                          const std::function<void()>& check_stop) {
  return minimise(greedy_code(pattern, std::nullopt), test, check_stop);
}

std::optional<Renumbered> canonical_without(const Pattern& pattern, std::uint32_t edge,
                                            MinimalityTest& test,
                                            const std::function<void()>& check_stop) {
  Renumbered rest = greedy_code(pattern, edge);
  if (rest.pattern.edge_count() + 1 < pattern.edge_count()) return std::nullopt;
  return minimise(std::move(rest), test, check_stop);
}

}  // namespace lode::internal
