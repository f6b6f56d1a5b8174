#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// Builds a segment that has one embedding of a pattern for each of `count` graphs, all of which
// are known to hold it.
class WitnessBuilder {
 public:
  WitnessBuilder(const Pattern& pattern, const GraphStore& store, std::size_t count,
                 Matcher& matcher, const Worker& worker, Pieces& pieces);

  void search(std::uint32_t graph);
  // Starts from the witness of the pattern's parent, and searches only if that does not extend.
  void extend(const Segment& parent, Hit hit);

  // After all the graphs have been added.
  Segment segment() const;

 private:
  Image& image(VertexId vertex) { return images_[vertex * graphs_.size() + added_]; }

  const Pattern& pattern_;
  const GraphStore& store_;
  Matcher& matcher_;
  const Worker& worker_;
  bool prepared_ = false;
  std::size_t added_ = 0;
  std::span<std::uint32_t> graphs_;
  std::span<std::uint32_t> starts_;
  std::span<TypeMask> hints_;
  std::span<Image> images_;
};

}  // namespace lode::internal
