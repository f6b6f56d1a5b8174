#include "core/database/index/store_layout.h"

namespace lode::internal {
namespace {

bool fits_slots(const TypedGraph& graph) {
  return std::ranges::all_of(graph.order(), [&](const TypedGraph::Place& place) {
    const std::span<const TypedGraph::Arc> arcs = graph.arcs(place.vertex);
    return arcs.size() <= NeighbourSlots::kCount && arcs.back().ordinal < NeighbourSlots::kEmpty;
  });
}

// Estimates, from evenly spaced graphs, the share of the one-word ones that fit slots.
double slot_share(const GraphSet& graphs, const EdgeTypes& types) {
  constexpr std::uint64_t kSamples = 64;
  constexpr std::size_t kLargestSampled = 256;
  TypedGraph graph;
  double narrow = 0;
  double fitting = 0;
  for (std::uint64_t id = 0; id < graphs.size(); id += graphs.size() / kSamples + 1) {
    const GraphView view = graphs.graph(static_cast<GraphId>(id));
    if (view.labels.size() > kLargestSampled) continue;
    graph.assign(view, types);
    if (graph.order().empty() || graph.largest_component() > 64) continue;
    ++narrow;
    fitting += fits_slots(graph) ? 1 : 0;
  }
  return fitting / std::max(narrow, 1.0);
}

NeighbourSlots slots_of(const TypedGraph& graph, const TypedGraph::Place& place) {
  std::array<std::pair<std::uint32_t, std::uint32_t>, NeighbourSlots::kCount> sorted{};
  std::size_t count = 0;
  for (const TypedGraph::Arc& arc : graph.arcs(place.vertex)) {
    std::size_t slot = count++;
    const std::pair item(arc.ordinal, graph.position(arc.to));
    for (; slot > 0 && item < sorted[slot - 1]; --slot) sorted[slot] = sorted[slot - 1];
    sorted[slot] = item;
  }
  NeighbourSlots slots{};
  slots.ordinals.fill(NeighbourSlots::kEmpty);
  for (std::size_t slot = 0; slot < count; ++slot) {
    const auto [ordinal, position] = sorted[slot];
    const TypedGraph::Place& target = graph.order()[position];
    const bool follows_twin =
        target.follows_twin && slot > 0 && sorted[slot - 1] == std::pair(ordinal, position - 1);
    slots.targets[slot] = static_cast<std::uint8_t>(
        target.position_in_component | (follows_twin ? NeighbourSlots::kFollowsTwin : 0U));
    slots.ordinals[slot] = static_cast<std::uint8_t>(ordinal);
  }
  for (std::size_t slot = 0; slot < 3; ++slot) {
    slots.ordinals[slot] |= static_cast<std::uint8_t>(place.position_in_component >>
                                                      (2 * slot) << NeighbourSlots::kValueBits);
  }
  return slots;
}

void append_run(const TypedGraph& graph, const TypedGraph::Place& place,
                std::span<const TypedGraph::Arc> arcs, Image first_vertex, GraphStore& store) {
  const std::size_t words = words_of(store.form);
  if (words == 0) {
    store.first_targets.push_back(static_cast<std::uint32_t>(store.targets.size()));
    for (const TypedGraph::Arc& arc : arcs) {
      store.targets.push_back(first_vertex + graph.position(arc.to));
    }
    std::sort(store.targets.begin() + store.first_targets.back(), store.targets.end());
    return;
  }
  for (std::size_t word = 0; word < words; ++word) store.target_words.push_back(0);
  std::uint64_t* const set = store.target_words.data() + store.target_words.size() - words;
  const std::uint32_t component_start = graph.position(place.vertex) - place.position_in_component;
  for (const TypedGraph::Arc& arc : arcs) {
    const std::uint32_t bit = graph.position(arc.to) - component_start;
    set[bit / 64] |= std::uint64_t{1} << (bit % 64);
  }
}

}  // namespace

StoreLayout::StoreLayout(const GraphSet& graphs, const EdgeTypes& types,
                         const StoreOptions& options)
    : options_(options),
      has_slots_(options.narrowest == Form::kOneWord && options.least_slot_share <= 1 &&
                 slot_share(graphs, types) >= options.least_slot_share) {
  for (LabelId label = 0; label < types.vertex_labels(); ++label) {
    has_ordinals_ = has_ordinals_ || types.leaving(label).size() > kMaskedOrdinals;
  }
}

Form StoreLayout::form_for(std::size_t component) const {
  for (const Form form : kForms) {
    if (form >= options_.narrowest && component <= 64 * words_of(form)) return form;
  }
  return Form::kSparse;
}

Form StoreLayout::form_of(const TypedGraph& graph) const {
  const Form form = form_for(graph.largest_component());
  return has_slots(form) && !fits_slots(graph) ? Form::kTwoWords : form;
}

Form StoreLayout::widest(std::size_t vertices) const {
  const Form form = form_for(vertices);
  return has_slots(form) ? Form::kTwoWords : form;
}

void StoreLayout::append(const TypedGraph& graph, GraphId id, GraphStore& store,
                         std::size_t& runs) const {
  const auto first_vertex = static_cast<Image>(store.vertices.size());
  std::size_t degrees = 0;
  for (const TypedGraph::Place& place : graph.order()) {
    const std::span<const TypedGraph::Arc> arcs = graph.arcs(place.vertex);
    degrees += arcs.size();
    StoredVertex vertex{.first_run = static_cast<std::uint32_t>(runs),
                        .bit = static_cast<std::uint8_t>(place.position_in_component),
                        .last_bit = static_cast<std::uint8_t>(place.component_size - 1),
                        .follows_twin = place.follows_twin};
    vertex.degree =
        std::min<std::size_t>(arcs.size(), StoredVertex::kMostDegree) & StoredVertex::kMostDegree;
    for (std::size_t begin = 0, end = 0; begin < arcs.size(); begin = end, ++runs) {
      const std::uint32_t ordinal = arcs[begin].ordinal;
      for (; end < arcs.size() && arcs[end].ordinal == ordinal; ++end) {
        vertex.repeated_types |= vertex.types & type_bit(ordinal);
        vertex.types |= type_bit(ordinal);
      }
      append_run(graph, place, arcs.subspan(begin, end - begin), first_vertex, store);
      if (has_ordinals_) store.ordinals.push_back(ordinal);
    }
    store.vertices.push_back(vertex);
    if (has_slots(store.form)) store.slots.push_back(slots_of(graph, place));
    if (has_origins()) store.origins.push_back(place.vertex);
  }
  store.graphs.push_back({id, first_vertex, static_cast<std::uint32_t>(degrees / 2)});
}

}  // namespace lode::internal
