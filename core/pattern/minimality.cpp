#include "core/pattern/minimality.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lode::internal {
namespace {

constexpr VertexId kUnvisited = UINT32_MAX;
constexpr std::uint32_t kWalksBetweenChecks = 256;

}  // namespace

Minimality MinimalityTest::operator()(const Pattern& pattern,
                                      const std::function<void()>& check_stop) {
  check_stop_ = &check_stop;
  pattern_ = &pattern;
  const std::uint32_t edges = pattern.edge_count();
  // Every walk undoes itself, so the buffers are clean between calls.
  if (taken_.size() < edges) {
    image_.resize(edges + 1);
    number_.resize(edges + 1, kUnvisited);
    taken_.resize(edges);
    is_taken_.resize(edges, 0);
  }
  const TypeId first_type = pattern.edges()[0].type;
  was_rigid_ = true;
  Minimality result = vary_own_walk();
  std::uint32_t last_start = 0;
  for (std::uint32_t start = 1; result != Minimality::kSmallerEarlier && start < 2 * edges;
       ++start) {
    const TypeId type = pattern.half_edge(start).type;
    if (type > first_type) continue;
    was_rigid_ = false;
    if (type < first_type) {
      if (keeps_smaller_walk_) smaller_walk_.assign(1, start);
      return edges == 1 ? Minimality::kSmallerAtLastEdge : Minimality::kSmallerEarlier;
    }
    const bool repeats_last_start =
        pattern.half_edge(Pattern::opposite(start)).to ==
            pattern.half_edge(Pattern::opposite(last_start)).to &&
        skip_twin(pattern.half_edge(start).to, pattern.half_edge(last_start).to);
    if (repeats_last_start) continue;
    last_start = start;
    begin_walk(start);
    result = std::max(result, finish_walks());
  }
  return result;
}

bool MinimalityTest::stays_rigid(const Pattern& pattern, const CodeEdge& edge) {
  const auto comes_last = [&](VertexId vertex, TypeId type) {
    bool is_last = type > pattern.edges()[0].type;
    if (vertex == pattern.vertex_count()) return is_last;
    for (std::uint32_t i = pattern.first_half_edge(vertex); i != Pattern::kEnd;
         i = pattern.half_edge(i).next) {
      const bool is_forward_edge = i % 2 == 0 && pattern.half_edge(i).to > vertex;
      is_last = is_last && (!is_forward_edge || pattern.half_edge(i).type < type);
    }
    return is_last;
  };
  return comes_last(edge.from, edge.type) &&
         comes_last(edge.to, pattern.types()[edge.type].reverse);
}

std::span<const std::uint32_t> MinimalityTest::smaller_walk(
    const Pattern& pattern, const std::function<void()>& check_stop) {
  smaller_walk_.clear();
  keeps_smaller_walk_ = true;
  (*this)(pattern, check_stop);
  keeps_smaller_walk_ = false;
  return smaller_walk_;
}

// The test skips or cuts short a walk only because of an automorphism. Those automorphisms generate
// the whole group, so joining the vertices that they swap gives the orbits.
std::vector<std::uint32_t> MinimalityTest::orbits(const Pattern& pattern,
                                                  const std::function<void()>& check_stop) {
  first_in_orbit_.resize(pattern.vertex_count());
  std::iota(first_in_orbit_.begin(), first_in_orbit_.end(), 0);
  (*this)(pattern, check_stop);
  std::vector<std::uint32_t> orbit_of = std::exchange(first_in_orbit_, {});
  std::uint32_t count = 0;
  for (VertexId vertex = 0; vertex < orbit_of.size(); ++vertex) {
    orbit_of[vertex] = orbit_of[vertex] == vertex ? count++ : orbit_of[orbit_of[vertex]];
  }
  return orbit_of;
}

void MinimalityTest::join_orbits(VertexId a, VertexId b) {
  const VertexId first = std::min(first_in_orbit_[a], first_in_orbit_[b]);
  const VertexId other = std::max(first_in_orbit_[a], first_in_orbit_[b]);
  if (first != other) std::ranges::replace(first_in_orbit_, other, first);
}

bool MinimalityTest::skip_twin(VertexId vertex, VertexId tried) {
  if (!pattern_->are_twins(vertex, tried)) return false;
  if (!first_in_orbit_.empty()) join_orbits(vertex, tried);
  return true;
}

void MinimalityTest::keep_own_walk(std::uint32_t length, std::uint32_t then_half_edge) {
  smaller_walk_.clear();
  for (std::uint32_t position = 0; position < length; ++position) {
    smaller_walk_.push_back(2 * position);
  }
  smaller_walk_.push_back(then_half_edge);
}

// Tries the walks that start with the code's own first edge. The code's own walk need not be
// replayed: at each forward edge, the alternatives are that vertex's later edges, which come first
// in its adjacency list.
Minimality MinimalityTest::vary_own_walk() {
  const std::span<const CodeEdge> code = pattern_->edges();
  for (std::uint32_t position = 0; position < code.size(); ++position) {
    const CodeEdge& edge = code[position];
    const std::uint32_t first = pattern_->first_half_edge(edge.from);
    if (first == 2 * position || !edge.forward()) continue;
    bool has_tie = false;
    for (std::uint32_t i = first; i != 2 * position; i = pattern_->half_edge(i).next) {
      if (pattern_->half_edge(i).type < edge.type) {
        choices_.clear();
        if (keeps_smaller_walk_) keep_own_walk(position, i);
        return Minimality::kSmallerEarlier;
      }
      has_tie = has_tie || pattern_->half_edge(i).type == edge.type;
    }
    if (has_tie && position > 0) choices_.push_back({position, first, edge.to});
  }
  if (choices_.empty()) return Minimality::kMinimal;
  was_rigid_ = false;
  begin_walk(0);
  while (length_ < choices_.back().position) take(2 * length_);
  if (backtrack()) return finish_walks();
  end_walk();
  return Minimality::kMinimal;
}

void MinimalityTest::begin_walk(std::uint32_t start) {
  image_[0] = pattern_->half_edge(Pattern::opposite(start)).to;
  number_[image_[0]] = 0;
  take(start);
}

void MinimalityTest::end_walk() {
  choices_.clear();
  undo_to(0);
  number_[image_[0]] = kUnvisited;
}

// Goes on with the current walk, and then with every alternative that it has left open.
Minimality MinimalityTest::finish_walks() {
  const std::span<const CodeEdge> code = pattern_->edges();
  Minimality result = Minimality::kMinimal;
  for (;;) {
    if (length_ == code.size()) {
      // This walk is an automorphism. The choices made since it left the code's own walk can only
      // repeat what that walk has tried, so they are dropped.
      for (VertexId vertex = 0; vertex < first_in_orbit_.size(); ++vertex) {
        join_orbits(vertex, image_[vertex]);
      }
      while (!choices_.empty() && choices_.back().position > identity_length_) choices_.pop_back();
    } else {
      const CodeEdge& edge = code[length_];
      const Step step = edge.forward() ? step_forward(edge) : step_backward(edge);
      if (step == Step::kTaken) continue;
      if (step == Step::kSmaller && keeps_smaller_walk_) {
        smaller_walk_.assign(taken_.begin(), taken_.begin() + length_);
      }
      if (step == Step::kSmaller && length_ + 1 < code.size()) {
        result = Minimality::kSmallerEarlier;
        break;
      }
      if (step == Step::kSmaller) result = Minimality::kSmallerAtLastEdge;
    }
    if (++walks_ % kWalksBetweenChecks == 0) (*check_stop_)();
    if (!backtrack()) break;
  }
  end_walk();
  return result;
}

// Backward edges go by their target, and then by type.
inline MinimalityTest::Step MinimalityTest::step_backward(const CodeEdge& edge) {
  const std::uint64_t wanted = pack_pair(edge.to, edge.type);
  std::uint32_t match = Pattern::kEnd;
  for (std::uint32_t i = pattern_->first_half_edge(image_[edge.from]); i != Pattern::kEnd;) {
    const Pattern::HalfEdge& half = pattern_->half_edge(i);
    if (is_taken_[i / 2] == 0) {
      const std::uint64_t offered = pack_pair(number_[half.to], half.type);
      if (offered < wanted) return Step::kSmaller;
      if (offered == wanted) match = i;
    }
    i = half.next;
  }
  if (match == Pattern::kEnd) return Step::kDeadEnd;
  take(match);
  return Step::kTaken;
}

// Any backward edge is smaller than a forward one, and so is any edge from a deeper vertex.
inline MinimalityTest::Step MinimalityTest::step_forward(const CodeEdge& edge) {
  for (VertexId left = edge.to - 1; left != edge.from; left = pattern_->parent(left)) {
    if (pattern_->degree(image_[left]) > pattern_->degree(left)) return Step::kSmaller;
  }
  const std::uint32_t first = pattern_->first_half_edge(image_[edge.from]);
  std::uint32_t match = Pattern::kEnd;
  std::uint32_t matches = 0;
  for (std::uint32_t i = first; i != Pattern::kEnd;) {
    const Pattern::HalfEdge& half = pattern_->half_edge(i);
    if (is_taken_[i / 2] == 0) {
      if (half.type < edge.type || number_[half.to] != kUnvisited) return Step::kSmaller;
      if (half.type == edge.type) {
        match = i;
        ++matches;
      }
    }
    i = half.next;
  }
  if (matches == 0) return Step::kDeadEnd;
  if (matches > 1) choices_.push_back({length_, first, pattern_->half_edge(match).to});
  take(match);
  return Step::kTaken;
}

// Takes the next untried half-edge of the latest choice that has one.
bool MinimalityTest::backtrack() {
  for (; !choices_.empty(); choices_.pop_back()) {
    Choice& choice = choices_.back();
    undo_to(choice.position);
    const TypeId type = pattern_->edges()[choice.position].type;
    const auto next_match = [&](std::uint32_t i) {
      while (i != Pattern::kEnd && (is_taken_[i / 2] != 0 || pattern_->half_edge(i).type != type)) {
        i = pattern_->half_edge(i).next;
      }
      return i;
    };
    // The last match in the list was taken first.
    for (std::uint32_t i = next_match(choice.next_half_edge);;) {
      const Pattern::HalfEdge& half = pattern_->half_edge(i);
      const std::uint32_t following = next_match(half.next);
      if (following == Pattern::kEnd) break;
      if (!skip_twin(half.to, choice.last_tried)) {
        choice.next_half_edge = following;
        choice.last_tried = half.to;
        take(i);
        return true;
      }
      i = following;
    }
  }
  return false;
}

inline void MinimalityTest::take(std::uint32_t half_edge) {
  const CodeEdge& edge = pattern_->edges()[length_];
  const VertexId target = pattern_->half_edge(half_edge).to;
  image_[edge.to] = target;
  number_[target] = edge.to;
  is_taken_[half_edge / 2] = 1;
  taken_[length_] = half_edge;
  if (identity_length_ == length_ && half_edge == 2 * length_) ++identity_length_;
  ++length_;
}

inline void MinimalityTest::undo_to(std::uint32_t position) {
  for (std::uint32_t i = position; i < length_; ++i) {
    const CodeEdge& edge = pattern_->edges()[i];
    is_taken_[taken_[i] / 2] = 0;
    if (edge.forward()) number_[image_[edge.to]] = kUnvisited;
  }
  length_ = position;
  identity_length_ = std::min(identity_length_, position);
}

}  // namespace lode::internal
