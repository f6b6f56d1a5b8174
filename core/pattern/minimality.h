#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/pattern/pattern.h"

namespace lode::internal {

enum class Minimality : std::uint8_t {
  kMinimal,
  // A smaller code differs in the last edge alone, so that edge may be minimal in a larger pattern.
  kSmallerAtLastEdge,
  // A smaller code differs earlier. Every pattern that adds this edge after the same prefix, with
  // any other edges in between, has that smaller code too.
  kSmallerEarlier,
};

// Tests whether a pattern's DFS code is its smallest, which is its canonical form. The test walks
// the pattern in every way that repeats the code so far, and looks for a smaller next edge. Twins
// are tried once, and a branch is left as soon as it proves to be an automorphism, so stars and
// cliques take polynomial time. It keeps buffers between calls: use one on each thread.
class MinimalityTest {
 public:
  // The code must have been made by rightmost extension, with each vertex's backward edges in
  // ascending order, and needs at least one edge.
  // Dense patterns can take exponential time, so `check_stop` is called now and then. If it
  // throws, this object cannot be used again.
  Minimality operator()(const Pattern& pattern, const std::function<void()>& check_stop);

  // After kMinimal: whether the pattern is rigid, which here means that no other walk ties with the
  // code's own, at the first edge or at any later one. That is usual where labels are many.
  bool was_rigid() const { return was_rigid_; }

  // Whether a rigid pattern is sure to stay rigid, and thus minimal, with one more edge. It looks
  // only at the edges at the new edge's two ends.
  static bool stays_rigid(const Pattern& pattern, const CodeEdge& edge);

  // The start of a walk with a smaller code, as half-edges; empty if the code is minimal. The
  // smallest edge that can follow them makes the code smaller. Valid until the next call.
  std::span<const std::uint32_t> smaller_walk(const Pattern& pattern,
                                              const std::function<void()>& check_stop);

  // For a minimal code: each vertex's orbit under the automorphisms, numbered by first vertex.
  std::vector<std::uint32_t> orbits(const Pattern& pattern,
                                    const std::function<void()>& check_stop);

 private:
  enum class Step { kTaken, kDeadEnd, kSmaller };

  // A forward edge of the code that has further half-edges to try.
  struct Choice {
    std::uint32_t position;
    std::uint32_t next_half_edge;
    VertexId last_tried;
  };

  Minimality vary_own_walk();
  void begin_walk(std::uint32_t start);
  Minimality finish_walks();
  void end_walk();
  Step step_backward(const CodeEdge& edge);
  Step step_forward(const CodeEdge& edge);
  bool backtrack();
  void take(std::uint32_t half_edge);
  void undo_to(std::uint32_t position);
  void keep_own_walk(std::uint32_t length, std::uint32_t then_half_edge);
  bool skip_twin(VertexId vertex, VertexId tried);
  void join_orbits(VertexId a, VertexId b);

  const Pattern* pattern_ = nullptr;
  const std::function<void()>* check_stop_ = nullptr;
  std::uint32_t walks_ = 0;
  bool was_rigid_ = false;
  std::uint32_t length_ = 0;             // Edges in the walk.
  std::uint32_t identity_length_ = 0;    // How far the walk is the code's own.
  std::vector<VertexId> image_;          // By number in the walk: the pattern's vertex.
  std::vector<VertexId> number_;         // Its inverse.
  std::vector<std::uint32_t> taken_;     // By position in the walk: the half-edge.
  std::vector<std::uint32_t> is_taken_;  // By edge.
  std::vector<Choice> choices_;

  bool keeps_smaller_walk_ = false;
  std::vector<std::uint32_t> smaller_walk_;
  std::vector<VertexId> first_in_orbit_;  // Empty unless the orbits are wanted.
};

}  // namespace lode::internal
