#include "core/database/search/ring_cut_off.h"

#include <algorithm>

#include "core/database/search/whole_row.h"

namespace lode::internal {
namespace {

class RingPaths {
 public:
  RingPaths(const CodeEdge& edge, const Pattern& pattern, std::span<const Segment> segments,
            std::span<const Candidate> candidates, std::size_t fewest, std::size_t most)
      : edge_(edge),
        pattern_(pattern),
        segments_(segments),
        candidates_(candidates),
        leading_(fewest),
        most_(most),
        steps_left_(kStepsPerRow * (weighted_rows(segments) + 1)) {}

  std::size_t run() {
    const auto far_end = [&](const WholeRow& row) {
      Image end = kNoImage;
      row.any_neighbour(row.image(edge_.from), edge_.type, [&](Image target) {
        if (row.is_free(target)) end = target;
        return end != kNoImage;
      });
      return end;
    };
    const auto takes_edge = [&](const WholeRow& row) { return far_end(row) != kNoImage; };
    const auto stays_below_most = [&](const WholeRow& row) {
      path_.assign(1, far_end(row));
      return !walk_back(row, pattern_.types()[edge_.type].labels.to);
    };
    return all_whole_rows(pattern_, segments_, takes_edge) &&
                   all_whole_rows(pattern_, segments_, stays_below_most)
               ? leading_
               : most_;
  }

 private:
  static constexpr Image kNoImage = UINT32_MAX;
  static constexpr std::uint64_t kStepsPerRow = 1024;
  static constexpr std::size_t kLongestPath = 64;

  // Extends path_, which starts at the far end, towards the embedding. Returns true to give up.
  bool walk_back(const WholeRow& row, LabelId label) {
    if (steps_left_ == 0 || path_.size() > kLongestPath) return true;
    --steps_left_;
    const std::uint8_t ring = row.ring_system(row.image(edge_.from));
    return row.any_edge(path_.back(), label, [&](Image next, TypeId type) {
      if (row.ring_system(next) != ring || std::ranges::count(path_, next) > 0) return false;
      types_.push_back(pattern_.types()[type].reverse);
      bool gives_up = false;
      if (row.is_free(next)) {
        path_.push_back(next);
        gives_up = walk_back(row, pattern_.types()[type].labels.to);
        path_.pop_back();
      } else {
        judge_path(row.holder_of(next));
        gives_up = leading_ >= most_;
      }
      types_.pop_back();
      return gives_up;
    });
  }

  // types_ has the path from the pattern's vertex `start`, in reverse.
  void judge_path(VertexId start) {
    const CodeEdge first{start, pattern_.vertex_count(), types_.back()};
    std::size_t position = leading_;
    while (position < candidates_.size() && candidates_[position].extension.edge != first) {
      ++position;
    }
    if (position == candidates_.size()) return;
    const auto is_same = [&](const auto& known) {
      return known.first == start && known.second == types_;
    };
    if (std::ranges::any_of(unambiguous_, is_same)) return;
    const auto is_unambiguous = [&](const WholeRow& row) {
      return !strays(row, row.image(start), types_.size());
    };
    if (all_whole_rows(pattern_, segments_, is_unambiguous)) {
      unambiguous_.emplace_back(start, types_);
    } else {
      leading_ = position + 1;
    }
  }

  // Whether the last `left` steps of the path can lead from `at` to a vertex that closes no ring.
  bool strays(const WholeRow& row, Image at, std::size_t left) {
    if (left == 0) {
      return !row.any_neighbour(row.image(edge_.from), edge_.type,
                                [at](Image target) { return target == at; });
    }
    if (steps_left_ == 0) return true;
    --steps_left_;
    return row.any_neighbour(at, types_[left - 1], [&](Image next) {
      if (!row.is_free(next) || std::ranges::count(followed_, next) > 0) return false;
      followed_.push_back(next);
      const bool result = strays(row, next, left - 1);
      followed_.pop_back();
      return result;
    });
  }

  CodeEdge edge_;
  const Pattern& pattern_;
  std::span<const Segment> segments_;
  std::span<const Candidate> candidates_;
  std::size_t leading_;
  std::size_t most_;
  std::uint64_t steps_left_;
  std::vector<Image> path_;
  std::vector<TypeId> types_;
  std::vector<Image> followed_;
  std::vector<std::pair<VertexId, std::vector<TypeId>>> unambiguous_;
};

}  // namespace

std::size_t candidates_around_ring(const CodeEdge& edge, const Pattern& pattern,
                                   std::span<const Segment> segments,
                                   std::span<const Candidate> candidates, std::size_t fewest,
                                   std::size_t most) {
  return RingPaths(edge, pattern, segments, candidates, fewest, most).run();
}

}  // namespace lode::internal
