#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/base/raw_vector.h"
#include "core/pattern/edge_types.h"

namespace lode::internal {

// How a store keeps sets of vertices: as bit sets over a component, or as lists.
enum class Form : std::uint8_t { kOneWord, kTwoWords, kFourWords, kSparse };
inline constexpr std::array kForms = {Form::kOneWord, Form::kTwoWords, Form::kFourWords,
                                      Form::kSparse};

constexpr std::size_t words_of(Form form) {
  return form == Form::kSparse ? 0 : std::size_t{1} << static_cast<unsigned>(form);
}

// A type mask has a bit for each of a label's 31 commonest types, and one for all the others.
using TypeMask = std::uint32_t;
inline constexpr std::uint32_t kMaskedOrdinals = 31;
constexpr TypeMask type_bit(std::uint32_t ordinal) {
  return TypeMask{1} << std::min(ordinal, kMaskedOrdinals);
}

// The bits of all the ordinals from 0 to `last`.
constexpr TypeMask type_bits_up_to(std::uint32_t last) {
  return type_bit(last) | (type_bit(last) - 1);
}

using Image = std::uint32_t;  // A vertex of a store.

struct StoredVertex {
  TypeMask types;
  TypeMask repeated_types;  // Those that lead to several neighbours.
  std::uint32_t first_run;
  std::uint8_t bit;       // Position in its component. Unused in the sparse form.
  std::uint8_t last_bit;  // Of its component.
  bool follows_twin;      // It is a twin of the vertex before it.
  // Set only for closed and maximal mining. An edge whose ends have different values is a bridge.
  std::uint8_t ring_system;
};

// The neighbours of one vertex by one edge type. A vertex's runs are sorted by the type's ordinal,
// so a population count of its type mask finds one without a search.
struct Run {
  std::uint32_t ordinal;
  std::uint32_t first_target;
};

// Run 0 is empty and belongs to no vertex.
inline constexpr std::uint32_t kNoRun = 0;

// The arrays that the row loops read. They belong to a GraphStore or to a Projection.
struct Adjacency {
  const StoredVertex* vertices = nullptr;
  const Run* runs = nullptr;
  const std::uint64_t* target_words = nullptr;
  std::size_t graphs = 0;

  std::uint32_t find_run(Image vertex, std::uint32_t ordinal) const {
    const Run* const end = runs + vertices[vertex + 1].first_run;
    const Run* const run = std::ranges::lower_bound(runs + vertices[vertex].first_run, end, ordinal,
                                                    {}, &Run::ordinal);
    return run != end && run->ordinal == ordinal ? static_cast<std::uint32_t>(run - runs) : kNoRun;
  }
};

// The graphs of one form, laid out for mining. Vertices are numbered consecutively across the
// store, in the order of TypedGraph. No graph or vertex has an array indexed by label, so large
// alphabets cost nothing.
struct GraphStore {
  struct Graph {
    GraphId id;
    Image first_vertex;
  };

  struct Seed {
    Image vertex;
    std::uint32_t graph;  // Position in `graphs`.
  };

  Form form = Form::kSparse;
  // These three end with an extra entry that marks the end of the last real one.
  RawVector<Graph> graphs;
  RawVector<StoredVertex> vertices;
  RawVector<Run> runs;
  RawVector<Image> targets;               // Ascending within a run.
  RawVector<std::uint64_t> target_words;  // The same as bit sets: words_of(form) for each run.

  RawVector<VertexId> origins;  // By vertex: its number in its graph. Empty unless asked for.

  // The possible images of a pattern's first vertex, sorted by label and then by number. Only the
  // first of a set of twins is listed.
  RawVector<Seed> seeds;
  std::vector<std::uint32_t> first_seed;

  Adjacency adjacency;  // Points into the arrays above, which a move leaves where they are.

  std::span<const Image> neighbours(Image vertex, std::uint32_t ordinal) const {
    return targets_of(adjacency.find_run(vertex, ordinal));
  }

  std::span<const Image> neighbours(Image vertex) const {
    return {targets.data() + runs[vertices[vertex].first_run].first_target,
            degree(vertex, vertex + 1)};
  }

  std::span<const Image> targets_of(std::size_t run) const {
    return {targets.data() + runs[run].first_target, targets.data() + runs[run + 1].first_target};
  }

  // The sum of the degrees of the vertices [begin, end).
  std::uint32_t degree(Image begin, Image end) const {
    return runs[vertices[end].first_run].first_target -
           runs[vertices[begin].first_run].first_target;
  }

  std::span<const Seed> seeds_of(LabelId label) const {
    return {seeds.data() + first_seed[label], seeds.data() + first_seed[label + 1]};
  }
};

// Puts each graph into the store of the narrowest form that fits its largest component, but none
// narrower than `narrowest`. Graphs without an edge of `types` are left out, and so are empty
// stores.
std::vector<GraphStore> build_graph_stores(const GraphSet& graphs, const EdgeTypes& types,
                                           Form narrowest, const Parallel& parallel,
                                           bool keeps_origins = false);

}  // namespace lode::internal
