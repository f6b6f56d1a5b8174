#include "core/database/index/graph_store.h"

#include <fmt/core.h>

#include <numeric>

#include "core/base/bucket_sort.h"
#include "core/base/error.h"
#include "core/database/index/typed_graph.h"

namespace lode::internal {
namespace {

// Consecutive graphs are first laid out by themselves, numbered from 0, and later moved into their
// store.
struct Part {
  GraphStore store;
  RawVector<LabelId> labels;
};

struct Sizes {
  std::size_t graphs = 0;
  std::size_t vertices = 0;
  std::size_t runs = 1;  // kNoRun comes first.
  std::size_t targets = 0;

  Sizes& operator+=(const Sizes& more) {
    graphs += more.graphs;
    vertices += more.vertices;
    runs += more.runs;
    targets += more.targets;
    return *this;
  }
};

constexpr Sizes kEndMarks{1, 1, 1, 0};

std::uint32_t narrow(std::size_t value) { return static_cast<std::uint32_t>(value); }

Form form_for(std::uint32_t component, Form narrowest) {
  for (const Form form : kForms) {
    if (form >= narrowest && component <= 64 * words_of(form)) return form;
  }
  return Form::kSparse;
}

void append_vertex(const TypedGraph& graph, const TypedGraph::Place& place, Image first_vertex,
                   GraphStore& store) {
  const std::size_t words = words_of(store.form);
  const std::uint32_t component_start = graph.position(place.vertex) - place.position_in_component;
  StoredVertex vertex{0,
                      0,
                      narrow(store.runs.size()),
                      static_cast<std::uint8_t>(place.position_in_component),
                      static_cast<std::uint8_t>(place.component_size - 1),
                      place.follows_twin};
  const std::span<const TypedGraph::Arc> arcs = graph.arcs(place.vertex);
  for (std::size_t begin = 0, end = 0; begin < arcs.size(); begin = end) {
    const std::uint32_t ordinal = arcs[begin].ordinal;
    const std::uint32_t first_target = narrow(store.targets.size());
    store.runs.push_back({ordinal, first_target});
    for (std::size_t word = 0; word < words; ++word) store.target_words.push_back(0);
    std::uint64_t* const set = store.target_words.data() + store.target_words.size() - words;
    for (; end < arcs.size() && arcs[end].ordinal == ordinal; ++end) {
      const std::uint32_t position = graph.position(arcs[end].to);
      store.targets.push_back(first_vertex + position);
      const std::uint32_t bit = position - component_start;
      if (words > 0) set[bit / 64] |= std::uint64_t{1} << (bit % 64);
      vertex.repeated_types |= vertex.types & type_bit(ordinal);
      vertex.types |= type_bit(ordinal);
    }
    if (end - begin > 1) std::sort(store.targets.begin() + first_target, store.targets.end());
  }
  store.vertices.push_back(vertex);
}

template <class T>
using ByForm = std::array<T, kForms.size()>;

void lay_out(const GraphSet& graphs, GraphId begin, GraphId end, const EdgeTypes& types,
             Form narrowest, bool keeps_origins, ByForm<Part>& parts) {
  TypedGraph graph;
  for (GraphId id = begin; id < end; ++id) {
    const GraphView view = graphs.graph(id);
    graph.assign(view, types);
    if (graph.order().empty()) continue;
    const Form form = form_for(graph.largest_component(), narrowest);
    Part& part = parts[static_cast<std::size_t>(form)];
    part.store.form = form;
    const Image first_vertex = narrow(part.store.vertices.size());
    part.store.graphs.push_back({id, first_vertex});
    for (const TypedGraph::Place& place : graph.order()) {
      append_vertex(graph, place, first_vertex, part.store);
      part.labels.push_back(view.labels[place.vertex]);
      if (keeps_origins) part.store.origins.push_back(place.vertex);
    }
  }
}

void resize(Part& part, const Sizes& sizes) {
  part.store.graphs.resize(sizes.graphs);
  part.store.vertices.resize(sizes.vertices);
  part.store.runs.resize(sizes.runs);
  part.store.targets.resize(sizes.targets);
  part.store.target_words.resize(sizes.runs * words_of(part.store.form));
  part.store.origins.resize(sizes.vertices);
  part.labels.resize(sizes.vertices);
}

void move_into(Part& part, const Sizes& at, Part& whole) {
  GraphStore& from = part.store;
  for (GraphStore::Graph& graph : from.graphs) graph.first_vertex += narrow(at.vertices);
  for (StoredVertex& vertex : from.vertices) vertex.first_run += narrow(at.runs);
  for (Run& run : from.runs) run.first_target += narrow(at.targets);
  for (Image& target : from.targets) target += narrow(at.vertices);
  GraphStore& to = whole.store;
  std::ranges::copy(from.graphs, to.graphs.data() + at.graphs);
  std::ranges::copy(from.vertices, to.vertices.data() + at.vertices);
  std::ranges::copy(from.runs, to.runs.data() + at.runs);
  std::ranges::copy(from.targets, to.targets.data() + at.targets);
  std::ranges::copy(from.target_words, to.target_words.data() + at.runs * words_of(to.form));
  std::ranges::copy(from.origins, to.origins.data() + at.vertices);
  std::ranges::copy(part.labels, whole.labels.data() + at.vertices);
  resize(part, {0, 0, 0, 0});
}

// Reserves space for every graph that might end up in each form. Pages that are never written take
// no memory.
ByForm<Part> reserve_stores(const GraphSet& graphs, Form narrowest, const Parallel& parallel) {
  constexpr std::size_t kGraphsAtOnce = 8192;
  std::vector<ByForm<Sizes>> by_range(graphs.size() / kGraphsAtOnce + 1);
  parallel.for_ranges(graphs.size(), kGraphsAtOnce, [&](std::size_t begin, std::size_t end) {
    ByForm<Sizes> sizes;
    for (std::size_t id = begin; id < end; ++id) {
      const GraphView graph = graphs.graph(narrow(id));
      const auto widest =
          static_cast<std::size_t>(form_for(narrow(graph.labels.size()), narrowest));
      for (auto form = static_cast<std::size_t>(narrowest); form <= widest; ++form) {
        sizes[form] += {1, graph.labels.size(), 2 * graph.edges.size(), 2 * graph.edges.size()};
      }
    }
    by_range[begin / kGraphsAtOnce] = sizes;
  });
  ByForm<Sizes> most;
  for (const ByForm<Sizes>& sizes : by_range) {
    for (std::size_t form = 0; form < kForms.size(); ++form) most[form] += sizes[form];
  }
  ByForm<Part> wholes;
  for (std::size_t form = 0; form < kForms.size(); ++form) {
    wholes[form].store.form = kForms[form];
    resize(wholes[form], most[form] += kEndMarks);
    GraphStore& store = wholes[form].store;
    parallel.spread(store.vertices);
    parallel.spread(store.runs);
    parallel.spread(store.targets);
    parallel.spread(store.target_words);
  }
  return wholes;
}

void close(Part& whole, const Sizes& total) {
  resize(whole, Sizes(total) += kEndMarks);
  GraphStore& store = whole.store;
  store.graphs.back() = {0, narrow(total.vertices)};
  store.vertices.back() = {0, 0, narrow(total.runs), 0, 0, false};
  store.runs.front() = {0, 0};
  store.runs.back() = {0, narrow(total.targets)};
  std::fill_n(store.target_words.data(), words_of(store.form), 0);
  store.adjacency = {store.vertices.data(), store.runs.data(), store.target_words.data(),
                     total.graphs};
  whole.labels.pop_back();
}

void list_seeds(std::span<const LabelId> labels, LabelId label_count, GraphStore& store,
                const Parallel& parallel) {
  BucketSort by_label(labels.size(), label_count, parallel,
                      [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                        for (std::size_t image = begin; image < end; ++image) {
                          counts[labels[image]] += store.vertices[image].follows_twin ? 0 : 1;
                        }
                      });
  for (std::size_t label = 0; label <= label_count; ++label) {
    store.first_seed.push_back(narrow(by_label.start(label)));
  }
  store.seeds.resize(by_label.total());
  parallel.spread(store.seeds);
  parallel.touch(store.seeds);
  by_label.place([&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
    const auto later =
        std::ranges::upper_bound(store.graphs, begin, {}, &GraphStore::Graph::first_vertex);
    auto graph = static_cast<std::uint32_t>(later - store.graphs.begin() - 1);
    for (Image image = narrow(begin); image < end; ++image) {
      if (image == store.graphs[graph + 1].first_vertex) ++graph;
      if (!store.vertices[image].follows_twin) store.seeds[next[labels[image]]++] = {image, graph};
    }
  });
}

}  // namespace

std::vector<GraphStore> build_graph_stores(const GraphSet& graphs, const EdgeTypes& types,
                                           Form narrowest, const Parallel& parallel,
                                           bool keeps_origins) {
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  ByForm<Part> wholes = reserve_stores(graphs, narrowest, parallel);
  ByForm<Sizes> totals;

  // A part's offset is known only when those before it are laid out. It is copied when its slot is
  // next used, so that the copying runs in the parallel stage too.
  struct Slot {
    std::size_t run = 0;
    ByForm<Part> parts;
    ByForm<Sizes> places;
  };
  std::vector<Slot> slots(parallel.pipeline_slots());
  const auto empty_slot = [&](std::size_t i) {
    for (std::size_t form = 0; form < kForms.size(); ++form) {
      move_into(slots[i].parts[form], slots[i].places[form], wholes[form]);
    }
  };
  std::size_t next_run = 0;
  parallel.pipeline([&](std::size_t i) { return (slots[i].run = next_run++) + 1 < cuts.size(); },
                    [&](std::size_t i) {
                      empty_slot(i);
                      lay_out(graphs, cuts[slots[i].run], cuts[slots[i].run + 1], types, narrowest,
                              keeps_origins, slots[i].parts);
                    },
                    [&](std::size_t i) {
                      slots[i].places = totals;
                      for (std::size_t form = 0; form < kForms.size(); ++form) {
                        const GraphStore& part = slots[i].parts[form].store;
                        totals[form] += {part.graphs.size(), part.vertices.size(), part.runs.size(),
                                         part.targets.size()};
                        if (totals[form].targets <= kMostIds) continue;
                        throw InputError(
                            fmt::format("the database has over {} frequent edges, which is the "
                                        "limit; raise the support or split it",
                                        kMostIds / 2));
                      }
                    });
  parallel.for_each(slots.size(), empty_slot);

  std::vector<GraphStore> stores;
  for (std::size_t form = 0; form < kForms.size(); ++form) {
    if (totals[form].graphs == 0) continue;
    close(wholes[form], totals[form]);
    list_seeds(wholes[form].labels, types.vertex_labels(), wholes[form].store, parallel);
    if (!keeps_origins) wholes[form].store.origins = RawVector<VertexId>();
    stores.push_back(std::move(wholes[form].store));
  }
  return stores;
}

}  // namespace lode::internal
