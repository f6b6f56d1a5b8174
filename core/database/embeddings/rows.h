#pragma once

#include <cstdint>
#include <span>

#include "core/database/index/graph_store.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// The extensions that may still be frequent after a forward edge has been added. A pattern's
// children are searched from last to first, and an earlier child's subtree may add a later child's
// edge again. By anti-monotonicity, what was infrequent after that edge is infrequent there too.
struct ExtensionMask {
  TypeMask followers = ~TypeMask{0};  // Edges from the new vertex to a further one.
  bool repeats = true;                // The edge itself, a second time.
};

// An edge that might be added to a pattern's code.
struct Extension {
  CodeEdge edge;
  std::uint32_t ordinal;  // Of edge.type.
  std::uint32_t column;   // In bit-set rows: of edge.from if forward, of edge.to if backward.
  std::uint32_t from_column = 0;  // Of edge.from if backward. Only whole rows have a choice.
  ExtensionMask mask;
  // The extension is known to fit every row that is not a witness, so it needs no counting. This is
  // discovered when each graph has one row, as is usual with many labels. It holds until the
  // pattern gains a vertex that could take the extension's target.
  bool fits_every_row = false;
};

// Puts the rightmost vertex's extensions by these loops into `buffer`, in DFS order, and returns
// their number. `loops` comes from EdgeTypes::loops_at().
inline std::size_t list_loops(const EdgeTypes& types, std::span<const TypeId> loops,
                              VertexId rightmost, std::span<Extension> buffer) {
  for (std::size_t i = 0; i < loops.size(); ++i) {
    buffer[loops.size() - 1 - i] = {{rightmost, rightmost, loops[i]}, types[loops[i]].ordinal, 0};
  }
  return loops.size();
}

// A segment holds some of a pattern's rows, grouped by graph. Rows take the place of gSpan's
// embedding lists, but a row keeps only what is needed to extend an embedding:
//
// - A bit-set row has the set of graph vertices that are still free, and the images of the pattern
//   vertices that can still be extended. Column 0 is the rightmost vertex.
// - A sparse row has the image of every pattern vertex. Column i is vertex i.
//
// Twins are graph vertices that can be swapped without changing the graph. Only the first free twin
// is ever used, because the others would give equivalent rows. A graph with too many rows keeps
// just one embedding, its witness, in a segment of the sparse form.
struct Segment {
  const GraphStore* store;
  const Adjacency* adjacency;  // What the images refer to.
  bool witnesses;
  std::uint32_t groups;
  const std::uint32_t* graphs;  // By group: position in store->graphs.
  const std::uint32_t* starts;  // By group, and one more: first row.
  // For each group, a superset of the edge types by which the rightmost vertex's image has a free
  // neighbour in some row. Counting skips a group whose hint lacks the type.
  const TypeMask* hints;
  const std::uint64_t* free;  // By row: words_of(form()) words.
  Image* images;              // By column, and then by row.
  std::uint32_t columns;
  std::size_t column_length;

  Form form() const { return witnesses ? Form::kSparse : store->form; }
  bool is_like(const Segment& other) const {
    return adjacency == other.adjacency && witnesses == other.witnesses;
  }
  std::uint32_t rows() const { return starts[groups] - starts[0]; }
  const Image* column(std::uint32_t index) const { return images + index * column_length; }
};

// The weight of a row when work is divided. A witness weighs more, as it may need a search.
constexpr std::uint32_t row_weight(bool witness) { return witness ? 256 : 1; }

inline std::uint64_t weighted_rows(std::span<const Segment> segments) {
  std::uint64_t rows = 0;
  for (const Segment& segment : segments) {
    rows += std::uint64_t{segment.rows()} * row_weight(segment.witnesses);
  }
  return rows;
}

inline std::uint32_t graphs_in(std::span<const Segment> segments) {
  std::uint32_t graphs = 0;
  for (const Segment& segment : segments) graphs += segment.groups;
  return graphs;
}

// A group in which an extension fits, and the first row in which it does.
struct Hit {
  // The extension does not fit the group's witness, but a search has found it elsewhere.
  static constexpr std::uint32_t kNoRow = UINT32_MAX;

  std::uint32_t group;
  std::uint32_t row;
};

// A frequent extension. One whose code is not minimal here is kept if it may be minimal in a
// descendant.
struct Candidate {
  Extension extension;
  std::uint32_t support;
  bool minimal;
  const std::span<Hit>* hits;  // By segment.
  bool is_rigid = false;       // See MinimalityTest::was_rigid().
  bool is_sample = false;      // The hits are those of only some of its graphs.
};

// A pattern's rows, before counting.
struct Branch {
  std::span<Segment> segments;
  // The extensions that the parent's candidates leave possible, in DFS order. The forward edges
  // from a new rightmost vertex are not listed here; `followers` has their types.
  std::span<const Extension> inherited;
  TypeMask followers = ~TypeMask{0};  // The edge types that may leave the new vertex.
  bool is_rigid = false;
  bool is_borrowed = false;  // The segments are the parent's, and must stay as they are.
};

}  // namespace lode::internal
