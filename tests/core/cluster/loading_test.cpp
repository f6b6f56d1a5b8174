// Whatever way the ranks read a file, together they must hold what one process reads.

#include <gmock/gmock.h>

#include <set>

#include "core/base/error.h"
#include "core/cluster/checkpoint/fingerprint.h"
#include "core/cluster/load/groups.h"
#include "tests/support/ranks.h"
#include "tests/support/thread_ranks.h"

namespace lode::internal::test {
namespace {

using Facts = std::set<std::string>;

// Each vertex and edge as a text. `id_of` gives a vertex's number in the input.
template <class IdOf>
void add_facts(const GraphSet& graphs, GraphId graph, const std::string& name, const IdOf& id_of,
               Facts& facts) {
  const GraphView view = graphs.graph(graph);
  for (VertexId vertex = 0; vertex < view.labels.size(); ++vertex) {
    facts.insert(name + " v " + std::to_string(id_of(vertex)) + " " +
                 std::to_string(view.labels[vertex]));
  }
  for (const Edge& edge : view.edges) {
    std::pair<std::uint64_t, std::uint64_t> ends(id_of(edge.from), id_of(edge.to));
    if (!graphs.directed && ends.first > ends.second) std::swap(ends.first, ends.second);
    facts.insert(name + " e " + std::to_string(ends.first) + " " + std::to_string(ends.second) +
                 " " + std::to_string(edge.label));
  }
}

void add_names(const GraphSet& graphs, Facts& facts) {
  for (GraphId graph = 0; graph < graphs.size(); ++graph) {
    std::string text = std::to_string(graph) + " " + std::string(graphs.name(graph)) + " " +
                       std::string(graphs.class_name(graph));
    for (std::uint64_t vertex = 0; vertex < graphs.vertex_names.vertices(graph); ++vertex) {
      text += " " + graphs.vertex_names.text(graph, vertex);
    }
    facts.insert(text);
  }
}

void add_summary(const LoadedGraphs& loaded, Facts& facts) {
  std::string text(loaded.format);
  for (const std::uint64_t count :
       {loaded.graph_count, loaded.vertices, loaded.edges(), loaded.self_loops,
        loaded.repeated_edges, loaded.parallel_edges, loaded.skipped}) {
    text += " " + std::to_string(count);
  }
  for (const Dictionary* texts :
       {&loaded.graphs.vertex_labels, &loaded.graphs.edge_labels, &loaded.graphs.classes}) {
    for (std::uint32_t id = 0; id < texts->size(); ++id) text.append(" ").append(texts->text(id));
  }
  facts.insert(text);
}

void add_whole(const LoadedGraphs& loaded, Setting setting, Facts& facts) {
  const GraphSet& graphs = loaded.graphs;
  for (GraphId graph = 0; graph < graphs.size(); ++graph) {
    const std::uint64_t first = setting == Setting::kNetwork ? graphs.first_vertex[graph] : 0;
    add_facts(
        graphs, graph, setting == Setting::kNetwork ? "" : std::to_string(graph),
        [&](VertexId vertex) { return first + vertex; }, facts);
  }
  add_names(graphs, facts);
}

void add_held(const LocalInput& input, bool is_root, Facts& facts) {
  const GraphSet& graphs = input.loaded.graphs;
  add_summary(input.loaded, facts);
  if (is_root) facts.insert(input.loaded.warnings.begin(), input.loaded.warnings.end());
  if (input.distribution == Distribution::kPatterns) {
    return add_whole(input.loaded, input.setting, facts);
  }
  if (is_root) add_names(input.catalogue.value(), facts);
  if (input.setting == Setting::kNetwork) {
    return add_facts(
        graphs, 0, "", [&](VertexId vertex) { return input.part.ids[vertex]; }, facts);
  }
  for (GraphId graph = 0; graph < graphs.size(); ++graph) {
    add_facts(graphs, graph, std::to_string(input.graph_ids[graph]), std::identity(), facts);
  }
}

class LoadingOnRanks : public testing::Test {
 protected:
  // Returns how many times several ranks together have read the file.
  double expect_as_alone(const std::string& text, InputOptions options = {},
                         std::optional<Setting> setting = {}) {
    options.graph.keeps_vertex_names = true;
    const std::string path = folder.write("in", text);
    Facts expected;
    try {
      const LoadedGraphs alone = load_graphs(path, options, {});
      add_summary(alone, expected);
      add_whole(alone,
                setting.value_or(alone.graph_count == 1 ? Setting::kNetwork : Setting::kDatabase),
                expected);
      expected.insert(alone.warnings.begin(), alone.warnings.end());
    } catch (const InputError& error) {
      expected = {error.what()};
    }
    std::set<std::uint64_t> fingerprints;
    std::uint64_t read_before = 0;
    const std::array ways{std::pair(1U, Distribution::kData), std::pair(3U, Distribution::kData),
                          std::pair(7U, Distribution::kData),
                          std::pair(4U, Distribution::kPatterns)};
    for (const auto& [ranks, distribution] : ways) {
      EXPECT_EQ(load({path, options, setting, distribution}, ranks, fingerprints), expected)
          << ranks;
      if (ranks == 1) read_before = bytes_read_from_files();
    }
    EXPECT_LE(fingerprints.size(), 1);
    return static_cast<double>(bytes_read_from_files() - read_before) /
           static_cast<double>((ways.size() - 1) * text.size());
  }

  std::string edge_list(unsigned vertices, const std::string& prefix) {
    std::string text = "source,target,label\n";
    for (unsigned left = 4 * vertices; left > 0; --left) {
      text += prefix + std::to_string(7 * random.below(vertices)) + "," +
              std::to_string(7 * random.below(vertices)) + (random.below(2) == 0 ? ",x\n" : ",y\n");
    }
    return text;
  }

  ScratchFolder folder;
  Random random{1};
  std::uint64_t cut_edges = 0;

 private:
  Facts load(const LoadRequest& request, unsigned ranks, std::set<std::uint64_t>& fingerprints) {
    Facts facts;
    std::mutex mutex;
    ThreadRanks::run(ranks, [&](Cluster& cluster) {
      PhaseStats stats(cluster);
      const DistributionOptions options{.tuning = {.items_per_chunk = 10}};
      try {
        const LocalInput input = load_local_input(request, {cluster, options, stats}, {});
        const bool is_split = input.distribution == Distribution::kData;
        const std::uint64_t fingerprint = is_split ? fingerprint_of(input, cluster) : 0;
        const std::lock_guard lock(mutex);
        add_held(input, cluster.is_root(), facts);
        if (is_split) fingerprints.insert(fingerprint);
        if (ranks == 3) cut_edges = input.part.cut_edges;
      } catch (const InputError& error) {
        const std::lock_guard lock(mutex);
        facts.insert(error.what());
      }
    });
    return facts;
  }
};

constexpr double kReadOnce = 1.1;

TEST_F(LoadingOnRanks, DatabasesOfTveText) {
  TestGraphs graphs(150);
  for (TestGraph& graph : graphs) graph = random_graph({random.below(9), 9, 5, 3, false}, random);
  const std::string text = to_tve(graphs);
  EXPECT_LT(expect_as_alone(text), kReadOnce);
  EXPECT_LT(
      expect_as_alone(text + "t # last active\nv 5 A\nv 6 A\ne 6 5 p\ne 5 6 q\ne 5 5 p\nt # -1\n",
                      {{.parallel_edges = ParallelEdges::kJoin}}),
      kReadOnce);
  expect_as_alone(text, {}, Setting::kNetwork);
  expect_as_alone(to_tve({grid(4, 4)}) + text);
  for (const char* const oddity : {"t # -1\n", "t\nv 0\n", "t\ne 1 2\n", "what\n", "v 99 \xE9\n",
                                   "t\nv 0 A\nv 1 A\ne 0 1 p\ne 1 0 q\n"}) {
    SCOPED_TRACE(oddity);
    const std::string odd = std::string(text).append(oddity).append(text);
    expect_as_alone(odd);
    expect_as_alone(odd, {.skip_invalid = true});
  }
}

TEST_F(LoadingOnRanks, NetworksOfTveText) {
  const std::string text = to_tve({random_graph({300, 900, 4, 2, false}, random)});
  EXPECT_LT(expect_as_alone(text), kReadOnce);
  EXPECT_LT(expect_as_alone(text + "v 300 Z\ne 300 0 p\ne 0 300 q\n", {{.directed = true}}),
            kReadOnce);
  expect_as_alone(text, {}, Setting::kDatabase);
  for (const char* const oddity :
       {"e 300 0 p\nv 300 Z\n", "v 0 Z\n", "v 999 Z\ne 999 1 p\n", "e 1 1\n",
        "v 300 Z\ne 300 0 p\ne 0 300 q\n", "t 1 0\nv 0 A\n"}) {
    SCOPED_TRACE(oddity);
    expect_as_alone(text + oddity);
  }
}

TEST_F(LoadingOnRanks, EdgeLists) {
  InputOptions options{{.parallel_edges = ParallelEdges::kFirst}};
  EXPECT_LT(expect_as_alone(edge_list(200, ""), options), kReadOnce);
  EXPECT_LT(expect_as_alone(edge_list(200, "w"), options), kReadOnce);
  std::string quoted = "\"";
  for (int i = 0; i < 900; ++i) quoted += "1,2,x\n";
  expect_as_alone(edge_list(150, "w") + quoted + "\",3,x\n", options);

  std::string labels = "id,label\n";
  for (int vertex = 220; vertex >= 0; --vertex) {
    labels += std::to_string(7 * vertex) + ",k" + std::to_string(random.below(9)) + "\n";
  }
  options.vertex_labels_path = folder.write("labels", labels);
  EXPECT_LT(expect_as_alone(edge_list(200, ""), options), 1.5);
  expect_as_alone(edge_list(250, ""), options);
}

TEST_F(LoadingOnRanks, ShuffledGridsAreCutLittle) {
  constexpr unsigned kSide = 20;
  constexpr unsigned kVertices = 9 * kSide * kSide;
  const auto shuffled = [](unsigned vertex) { return std::to_string(vertex * 1009 % kVertices); };
  std::string text;
  for (unsigned vertex = 0; vertex < kVertices; ++vertex) {
    text += "v " + std::to_string(vertex) + " A\n";
  }
  for (unsigned vertex = 0; vertex < kVertices; ++vertex) {
    if (vertex % kSide > 0) text += "e " + shuffled(vertex) + " " + shuffled(vertex - 1) + " x\n";
    if (vertex / kSide % kSide > 0) {
      text += "e " + shuffled(vertex) + " " + shuffled(vertex - kSide) + " x\n";
    }
  }
  expect_as_alone(text);
  EXPECT_LT(cut_edges, kVertices / 20);
}

}  // namespace
}  // namespace lode::internal::test
