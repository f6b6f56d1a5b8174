#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/base/bits.h"
#include "core/base/parallel.h"
#include "core/base/raw_vector.h"
#include "core/pattern/class_query.h"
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
  static constexpr std::uint32_t kMostDegree = 127;

  TypeMask types;
  TypeMask repeated_types;  // Those that lead to several neighbours.
  std::uint32_t first_run;
  std::uint8_t bit;         // Position in its component. Unused in the sparse form.
  std::uint8_t last_bit;    // Of its component.
  bool follows_twin : 1;    // It is a twin of the vertex before it.
  std::uint8_t degree : 7;  // Or kMostDegree, if that is less.
  // Set only for closed and maximal mining. An edge whose ends have different values is a bridge.
  std::uint8_t ring_system;
};

// All the edges of a vertex of low degree, in one word that a vector unit can test at once. The
// slots are sorted by ordinal, and then by target.
struct NeighbourSlots {
  static constexpr std::uint32_t kCount = 4;
  static constexpr std::uint8_t kValueBits = 6;
  static constexpr std::uint8_t kValueMask = (1 << kValueBits) - 1;
  static constexpr std::uint8_t kEmpty = kValueMask;  // As an ordinal.
  static constexpr std::uint8_t kFollowsTwin = 0x80;

  // Positions in the component, with kFollowsTwin where the slot before holds the previous twin.
  std::array<std::uint8_t, kCount> targets;
  // The two spare bits of the first three hold the vertex's own position, lowest bits first.
  std::array<std::uint8_t, kCount> ordinals;
};

// A run is the neighbours of one vertex by one edge type. A vertex's runs are sorted by the type's
// ordinal, so a population count of its type mask finds one without a search. Run 0 is empty and
// belongs to no vertex.
inline constexpr std::uint32_t kNoRun = 0;

// The arrays that the row loops read. They belong to a GraphStore or to a Projection.
struct Adjacency {
  const StoredVertex* vertices = nullptr;
  const NeighbourSlots* slots = nullptr;    // By vertex. May be null.
  const std::uint32_t* ordinals = nullptr;  // By run. Null if each type has a bit of its own.
  // A run is a bit set of `words` words over its component, or, if that is 0, an ascending list.
  std::size_t words = 0;
  const std::uint64_t* target_words = nullptr;
  const std::uint32_t* first_targets = nullptr;
  const Image* targets = nullptr;
  std::size_t graphs = 0;

  std::uint32_t find_run(Image vertex, std::uint32_t ordinal) const {
    const StoredVertex& stored = vertices[vertex];
    const TypeMask bit = type_bit(ordinal);
    if ((stored.types & bit) == 0) return kNoRun;
    const std::uint32_t first = stored.first_run + count_bits(stored.types & mask_below(bit));
    if (ordinal < kMaskedOrdinals) return first;
    const std::uint32_t* const end = ordinals + vertices[vertex + 1].first_run;
    const std::uint32_t* const run = std::lower_bound(ordinals + first, end, ordinal);
    return run != end && *run == ordinal ? static_cast<std::uint32_t>(run - ordinals) : kNoRun;
  }

  // Calls test(run, ordinal) for the runs of a vertex until it returns true.
  template <class Test>
  [[gnu::always_inline]] bool any_run(Image vertex, const Test& test) const {
    TypeMask rest = vertices[vertex].types;
    for (std::uint32_t run = vertices[vertex].first_run, end = vertices[vertex + 1].first_run;
         run < end; ++run, rest = without_lowest_bit(rest)) {
      const auto lowest = static_cast<std::uint32_t>(std::countr_zero(rest));
      if (test(run, ordinals != nullptr ? ordinals[run] : lowest)) return true;
    }
    return false;
  }

  // Calls test(target) for a run of `source`, in ascending order, until it returns true.
  template <class Test>
  bool any_target(Image source, std::size_t run, const Test& test) const {
    if (words == 0) return std::ranges::any_of(listed_targets(run), test);
    const Image component = source - vertices[source].bit;
    for (std::size_t word = 0; word < words; ++word) {
      for (std::uint64_t rest = target_words[run * words + word]; rest != 0;
           rest = without_lowest_bit(rest)) {
        if (test(component + static_cast<Image>(64 * word) +
                 static_cast<Image>(std::countr_zero(rest)))) {
          return true;
        }
      }
    }
    return false;
  }

  // Whether a run holds a vertex of its own component.
  bool has_target(std::size_t run, Image target) const {
    if (words == 0) return std::ranges::binary_search(listed_targets(run), target);
    const std::size_t bit = vertices[target].bit;
    return (target_words[run * words + bit / 64] >> (bit % 64) & 1) != 0;
  }

  // Only for the sparse form.
  std::span<const Image> listed_targets(std::size_t run) const {
    return {targets + first_targets[run], targets + first_targets[run + 1]};
  }
};

// The graphs of one form, laid out for mining. Vertices are numbered consecutively across the
// store, in the order of TypedGraph. No graph or vertex has an array indexed by label, so large
// alphabets cost nothing.
struct GraphStore {
  struct Graph {
    GraphId id;
    Image first_vertex;
    std::uint32_t edges;
  };

  Form form = Form::kSparse;
  Side side = Side::kOthers;  // Of all its graphs, if the query tells them apart.
  // These two end with an extra entry that marks the end of the last real one.
  RawVector<Graph> graphs;
  RawVector<StoredVertex> vertices;
  // See Adjacency. Those that the store does not need are empty.
  RawVector<NeighbourSlots> slots;
  RawVector<std::uint32_t> ordinals;
  RawVector<std::uint64_t> target_words;
  RawVector<std::uint32_t> first_targets;
  RawVector<Image> targets;

  RawVector<VertexId> origins;  // By vertex: its number in its graph. Empty unless asked for.

  // The possible images of a pattern's first vertex, sorted by label and then by number. Only the
  // first of a set of twins is listed.
  RawVector<Image> seeds;
  std::vector<std::uint32_t> first_seed;

  Adjacency adjacency;  // Points into the arrays above, which a move leaves where they are.

  std::span<const Image> seeds_of(LabelId label) const {
    return {seeds.data() + first_seed[label], seeds.data() + first_seed[label + 1]};
  }

  // The position of the graph that has this vertex. It is `from` or a later one, and mostly near.
  std::uint32_t graph_of(Image vertex, std::uint32_t from = 0) const {
    std::size_t step = 1;
    while (from + step < graphs.size() - 1 && graphs[from + step].first_vertex <= vertex) step *= 2;
    const Graph* const later = std::ranges::upper_bound(
        graphs.data() + from + step / 2 + 1,
        graphs.data() + std::min(from + step, graphs.size() - 1), vertex, {}, &Graph::first_vertex);
    return static_cast<std::uint32_t>(later - graphs.data() - 1);
  }
};

struct StoreOptions {
  Form narrowest = Form::kOneWord;
  // If this share of the one-word graphs fits NeighbourSlots, their store gets those, and the other
  // graphs go to the two-word store.
  double least_slot_share = 2;
  bool keeps_origins = false;
  std::function<bool(GraphId)> takes = {};  // If set, other graphs are left out.
};

// Puts each graph into the store of the narrowest form that fits its largest component. Graphs
// without an edge of `types` are left out, and so are empty stores.
std::vector<GraphStore> build_graph_stores(const GraphSet& graphs, const EdgeTypes& types,
                                           const StoreOptions& options, const Parallel& parallel);

}  // namespace lode::internal
