// The steps of database mining, one at a time, on a generated database with few labels.

#include <benchmark/benchmark.h>

#include "core/database/embeddings/seeding.h"
#include "core/database/index/label_counts.h"
#include "core/database/search/branching.h"
#include "core/database/search/counting.h"
#include "core/graph/generators/planted_database.h"
#include "core/graph/graph_builder.h"
#include "core/io/writers/patterns/pattern_format.h"
#include "runtime/scheduler/team.h"
#include "runtime/scheduler/thread_pool.h"

namespace lode::internal {
namespace {

constexpr std::uint64_t kGraphs = 2000;
constexpr std::uint32_t kPatternEdges = 4;

GraphSet generated_graphs() {
  const PlantedDatabase database({.mean_edges = 30, .vertex_alphabet = 2, .edge_alphabet = 1});
  GraphBuilder builder("generated", {});
  for (std::uint64_t i = 0; i < kGraphs; ++i) {
    const PlainGraph graph = database.graph(i);
    for (const LabelId label : graph.labels) {
      builder.add_vertex(builder.vertex_label(std::to_string(label)), {}, 1);
    }
    for (const Edge& edge : graph.edges) {
      builder.add_edge(edge.from, edge.to, builder.edge_label(kNoLabel), 1);
    }
    builder.end_graph("", 1);
  }
  return std::move(builder).finish({}).graphs;
}

// The search, stopped at its first pattern of kPatternEdges edges.
struct Scene {
  explicit Scene(const DatabaseTuning& chosen) : tuning(chosen) {
    branch = seed_branch(context, worker, pattern.label(0), worker.arena());
    for (;;) {
      from_child = find_candidates(context, worker, pattern, branch, context.query.min_support);
      while (!from_child[0].minimal) from_child = from_child.subspan(1);
      if (pattern.edge_count() == kPatternEdges) break;
      pattern.push(from_child[0].extension.edge);
      branch = child_branch(context, worker, pattern, branch.segments, from_child, worker.arena());
    }
  }

  template <class Step>
  void measure(benchmark::State& state, const Step& step) {
    const Arena::Mark mark = worker.arena().mark();
    for ([[maybe_unused]] auto iteration : state) {
      benchmark::DoNotOptimize(step());
      worker.arena().release(mark);
    }
    std::int64_t rows = 0;
    for (const Segment& segment : branch.segments) rows += segment.rows();
    state.SetItemsProcessed(state.iterations() * rows);
  }

  DatabaseTuning tuning;
  Query query{.min_support = kGraphs / 50};
  GraphSet graphs = generated_graphs();
  EdgeTypes types = frequent_edge_types(graphs, query.min_support, {});
  std::vector<GraphStore> stores = build_graph_stores(graphs, types, {tuning.narrowest_form}, {});
  MiningContext context{types, stores, query, tuning, {}, std::vector<Scratch>(1)};
  ThreadPool pool{{}};
  Team team{{.pool = &pool}};
  Worker worker{team, 0, /*tracing=*/false};
  Pattern pattern{types, types[0].labels.from};
  Branch branch;
  std::span<const Candidate> from_child;
};

DatabaseTuning tuning_of(benchmark::State& state) {
  constexpr std::array kNames = {"one word", "two words", "four words", "sparse", "witnesses"};
  const auto choice = static_cast<std::size_t>(state.range(0));
  state.SetLabel(kNames.at(choice));
  return choice < kForms.size() ? DatabaseTuning{.narrowest_form = kForms[choice]}
                                : DatabaseTuning{.rows_per_graph = 0, .rows_per_edge = 0};
}

void count_extensions(benchmark::State& state) {
  Scene scene(tuning_of(state));
  scene.measure(state, [&] {
    return find_candidates(scene.context, scene.worker, scene.pattern, scene.branch,
                           scene.context.query.min_support);
  });
}
BENCHMARK(count_extensions)->DenseRange(0, 4);

void build_child_rows(benchmark::State& state) {
  Scene scene(tuning_of(state));
  scene.pattern.push(scene.from_child[0].extension.edge);
  scene.measure(state, [&] {
    return child_branch(scene.context, scene.worker, scene.pattern, scene.branch.segments,
                        scene.from_child, scene.worker.arena());
  });
}
BENCHMARK(build_child_rows)->DenseRange(0, 4);

void test_minimality_of_ring(benchmark::State& state) {
  const Scene scene({});
  TypeId type = 0;
  while (scene.types[type].reverse != type) ++type;
  Pattern ring(scene.types, scene.types[type].labels.from);
  const auto last = static_cast<VertexId>(state.range(0) - 1);
  for (VertexId vertex = 0; vertex < last; ++vertex) ring.push({vertex, vertex + 1, type});
  ring.push({last, 0, type});
  MinimalityTest test;
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(test(ring, [] {}));
}
BENCHMARK(test_minimality_of_ring)->Arg(6)->Arg(24);

void format_pattern(benchmark::State& state) {
  Scene scene({});
  const PatternSyntax syntax(PatternFormat::kGspan, scene.graphs);
  PatternFormatter formatter(syntax);
  TextBuffer text;
  for ([[maybe_unused]] auto iteration : state) {
    text.truncate(0);
    formatter.append_body({scene.pattern, kGraphs, {}}, text);
    scene.pattern.push(scene.from_child[0].extension.edge);
    formatter.append_body({scene.pattern, kGraphs, {}}, text);
    scene.pattern.pop();
  }
  state.SetItemsProcessed(2 * state.iterations());
}
BENCHMARK(format_pattern);

void index_graphs(benchmark::State& state) {
  const Scene scene({});
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(build_graph_stores(scene.graphs, scene.types, {}, {}));
  }
  state.SetItemsProcessed(state.iterations() *
                          static_cast<std::int64_t>(scene.graphs.edges.size()));
}
BENCHMARK(index_graphs);

}  // namespace
}  // namespace lode::internal
