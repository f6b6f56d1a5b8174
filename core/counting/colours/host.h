#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/base/raw_vector.h"
#include "core/counting/colours/shapes.h"
#include "core/counting/templates.h"
#include "core/counting/vertex_range.h"

namespace lode::internal {

// Which vertices of the input a rank has. By default it has them all.
struct HostPart {
  std::uint64_t owned = UINT64_MAX;  // The first so many have all their edges here.
  std::span<const VertexId> ids;     // Each one's number in the input.
  // Gets the owned vertices' degrees, and fills in the others'.
  std::function<void(std::span<std::uint8_t>)> complete_degrees;
};

// The host graph, laid out for counting, without the labels that the templates lack. Vertices are
// sorted by label and then by falling degree. Those that can be the root of a subtree thus form one
// range, and only they get table rows. Degrees above the templates' highest count as equal, so
// those vertices keep the input's order and its locality.
class Host {
 public:
  struct Links {
    RawVector<std::uint64_t> starts;
    RawVector<VertexId> targets;
  };

  Host(const GraphSet& graphs, const Templates& templates, const HostPart& part = {},
       const Parallel& parallel = {});

  bool directed() const { return directed_; }
  VertexId size() const { return static_cast<VertexId>(local_.size()); }
  // A vertex's position in the GraphSet, and in the whole input.
  VertexId local(VertexId vertex) const { return local_[vertex]; }
  VertexId id(VertexId vertex) const {
    return ids_.empty() ? local_[vertex] : ids_[local_[vertex]];
  }

  VertexRange candidates(LabelId label, std::uint32_t degree) const;
  std::vector<VertexRange> owned_candidates(LabelId label, std::uint32_t degree) const;
  // The adjacency lists for one kind of edge. Those of external vertices are empty.
  const Links& links(LinkKind kind) const { return links_[kind]; }

 private:
  class LinksByRange;

  // Returns the place of each vertex that has a link.
  RawVector<VertexId> order_vertices(std::span<const std::uint8_t> degrees,
                                     std::span<const LabelId> labels,
                                     std::span<const LabelId> wanted, LabelId label_count,
                                     std::uint64_t owned, const Parallel& parallel);
  void list_links(const LinksByRange& found, std::span<const VertexId> place,
                  const Parallel& parallel);

  // The bucket of the owned vertices with this label and degree. External vertices with the same
  // label and degree are in the bucket that follows it.
  std::size_t bucket(LabelId label, std::uint32_t degree) const {
    return std::size_t{2} * (label * (most_degree_ + 1) + most_degree_ - degree);
  }

  bool directed_;
  std::uint32_t most_degree_ = 0;
  std::span<const VertexId> ids_;
  std::vector<VertexId> bucket_starts_;
  RawVector<VertexId> local_;
  std::vector<Links> links_;
};

}  // namespace lode::internal
