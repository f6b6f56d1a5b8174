#include "core/database/index/graph_store.h"

#include <fmt/core.h>

#include <numeric>

#include "core/base/bucket_sort.h"
#include "core/base/error.h"
#include "core/database/index/store_layout.h"

namespace lode::internal {
namespace {

// Consecutive graphs are first laid out by themselves, numbered from 0, and later moved into their
// store.
struct Part {
  GraphStore store;
  RawVector<LabelId> labels;
  std::size_t runs = 0;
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

template <class T>
using ByForm = std::array<T, kForms.size()>;

void lay_out(const GraphSet& graphs, GraphId begin, GraphId end, const EdgeTypes& types,
             const StoreLayout& layout, ByForm<Part>& parts) {
  TypedGraph graph;
  for (GraphId id = begin; id < end; ++id) {
    if (!layout.takes(id)) continue;
    const GraphView view = graphs.graph(id);
    graph.assign(view, types);
    if (graph.order().empty()) continue;
    const Form form = layout.form_of(graph);
    Part& part = parts[static_cast<std::size_t>(form)];
    part.store.form = form;
    layout.append(graph, id, part.store, part.runs);
    for (const TypedGraph::Place& place : graph.order()) {
      part.labels.push_back(view.labels[place.vertex]);
    }
  }
}

void resize(Part& part, const StoreLayout& layout, const Sizes& sizes) {
  GraphStore& store = part.store;
  const bool is_sparse = store.form == Form::kSparse;
  store.graphs.resize(sizes.graphs);
  store.vertices.resize(sizes.vertices);
  store.slots.resize(layout.has_slots(store.form) ? sizes.vertices : 0);
  store.ordinals.resize(layout.has_ordinals() ? sizes.runs : 0);
  store.target_words.resize(sizes.runs * words_of(store.form));
  store.first_targets.resize(is_sparse ? sizes.runs : 0);
  store.targets.resize(is_sparse ? sizes.targets : 0);
  store.origins.resize(layout.has_origins() ? sizes.vertices : 0);
  part.labels.resize(sizes.vertices);
  part.runs = sizes.runs;
}

template <class T>
void move_items(RawVector<T>& from, RawVector<T>& to, std::size_t at) {
  if (!from.empty()) std::ranges::copy(from, to.data() + at);
  from.clear();
}

void move_into(Part& part, const Sizes& at, Part& whole) {
  GraphStore& from = part.store;
  for (GraphStore::Graph& graph : from.graphs) graph.first_vertex += narrow(at.vertices);
  for (StoredVertex& vertex : from.vertices) vertex.first_run += narrow(at.runs);
  for (std::uint32_t& first : from.first_targets) first += narrow(at.targets);
  for (Image& target : from.targets) target += narrow(at.vertices);
  GraphStore& to = whole.store;
  move_items(from.graphs, to.graphs, at.graphs);
  move_items(from.vertices, to.vertices, at.vertices);
  move_items(from.slots, to.slots, at.vertices);
  move_items(from.ordinals, to.ordinals, at.runs);
  move_items(from.target_words, to.target_words, at.runs * words_of(to.form));
  move_items(from.first_targets, to.first_targets, at.runs);
  move_items(from.targets, to.targets, at.targets);
  move_items(from.origins, to.origins, at.vertices);
  move_items(part.labels, whole.labels, at.vertices);
  part.runs = 0;
}

// Reserves space for every graph that might end up in each form. Pages that are never written take
// no memory.
ByForm<Part> reserve_stores(const GraphSet& graphs, const StoreLayout& layout,
                            const Parallel& parallel) {
  constexpr std::size_t kGraphsAtOnce = 8192;
  std::vector<ByForm<Sizes>> by_range(graphs.size() / kGraphsAtOnce + 1);
  parallel.for_ranges(graphs.size(), kGraphsAtOnce, [&](std::size_t begin, std::size_t end) {
    ByForm<Sizes> sizes;
    for (std::size_t id = begin; id < end; ++id) {
      if (!layout.takes(narrow(id))) continue;
      const GraphView graph = graphs.graph(narrow(id));
      const auto widest = static_cast<std::size_t>(layout.widest(graph.labels.size()));
      for (auto form = static_cast<std::size_t>(layout.narrowest()); form <= widest; ++form) {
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
    resize(wholes[form], layout, most[form] += kEndMarks);
    GraphStore& store = wholes[form].store;
    parallel.spread(store.vertices);
    parallel.spread(store.slots);
    parallel.spread(store.ordinals);
    parallel.spread(store.first_targets);
    parallel.spread(store.targets);
    parallel.spread(store.target_words);
  }
  return wholes;
}

void close(Part& whole, const StoreLayout& layout, const Sizes& total) {
  resize(whole, layout, Sizes(total) += kEndMarks);
  GraphStore& store = whole.store;
  store.graphs.back() = {0, narrow(total.vertices), 0};
  store.vertices.back() = {.first_run = narrow(total.runs)};
  if (store.form == Form::kSparse) {
    store.first_targets.front() = 0;
    store.first_targets.back() = narrow(total.targets);
  }
  std::fill_n(store.target_words.data(), words_of(store.form), 0);
  store.adjacency = {.vertices = store.vertices.data(),
                     .slots = layout.has_slots(store.form) ? store.slots.data() : nullptr,
                     .ordinals = layout.has_ordinals() ? store.ordinals.data() : nullptr,
                     .words = words_of(store.form),
                     .target_words = store.target_words.data(),
                     .first_targets = store.first_targets.data(),
                     .targets = store.targets.data(),
                     .graphs = total.graphs};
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
    for (Image image = narrow(begin); image < end; ++image) {
      if (!store.vertices[image].follows_twin) store.seeds[next[labels[image]]++] = image;
    }
  });
}

}  // namespace

std::vector<GraphStore> build_graph_stores(const GraphSet& graphs, const EdgeTypes& types,
                                           const StoreOptions& options, const Parallel& parallel) {
  const StoreLayout layout(graphs, types, options);
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  ByForm<Part> wholes = reserve_stores(graphs, layout, parallel);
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
                      lay_out(graphs, cuts[slots[i].run], cuts[slots[i].run + 1], types, layout,
                              slots[i].parts);
                    },
                    [&](std::size_t i) {
                      slots[i].places = totals;
                      for (std::size_t form = 0; form < kForms.size(); ++form) {
                        const GraphStore& part = slots[i].parts[form].store;
                        totals[form] += {part.graphs.size(), part.vertices.size(),
                                         slots[i].parts[form].runs, part.targets.size()};
                        if (std::max(totals[form].runs, totals[form].targets) <= kMostIds) continue;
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
    close(wholes[form], layout, totals[form]);
    list_seeds(wholes[form].labels, types.vertex_labels(), wholes[form].store, parallel);
    stores.push_back(std::move(wholes[form].store));
  }
  return stores;
}

}  // namespace lode::internal
