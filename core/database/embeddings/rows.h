#pragma once

#include <cstdint>
#include <span>

#include "core/database/index/graph_store.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// What may still be frequent once a forward edge has been added. A pattern's later children are
// searched first, and what is infrequent after one of them is so after the same edge in each
// earlier child's subtree too.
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
  // Known to fit each row but witnesses, so it needs no counting. That is found where each graph
  // has one row, as with many labels, and holds until a new vertex might take its target.
  bool fits_every_row = false;
};

// Some of a pattern's rows, grouped by graph. A row is the state of a search, not an embedding:
//
//  - In a bit-set form: the set of vertices still free, and the images of the pattern vertices that
//    can still be extended. Column 0 is the rightmost vertex.
//  - In the sparse form: the image of every pattern vertex, with the vertex as its column.
//
// Of twins, only the first free one is ever used, as the others would give equivalent rows.
// A graph with too many rows keeps just one, as a witness, in a segment of the sparse form.
struct Segment {
  const GraphStore* store;
  const Adjacency* adjacency;  // What the images refer to.
  bool witnesses;
  std::uint32_t groups;
  const std::uint32_t* graphs;  // By group: position in store->graphs.
  const std::uint32_t* starts;  // By group, and one more: first row.
  // By group: at least the types by which the rightmost vertex has a free neighbour in some row.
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

// What a row counts for when work is divided: a witness may need a search.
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

// An extension that is frequent, and that is minimal here or may be further down.
struct Candidate {
  Extension extension;
  std::uint32_t support;
  bool minimal;
  const std::span<Hit>* hits;  // By segment.
  bool is_rigid = false;       // As MinimalityTest has it.
};

// A pattern's rows, before counting.
struct Branch {
  std::span<Segment> segments;
  // What the parent's candidates leave possible, in DFS order: all but the forward edges of a new
  // rightmost vertex.
  std::span<const Extension> inherited;
  TypeMask followers = ~TypeMask{0};  // The same for those.
  bool is_rigid = false;
  bool is_borrowed = false;  // The segments are the parent's, and must stay as they are.
};

}  // namespace lode::internal
