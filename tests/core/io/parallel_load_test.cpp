// Loads random files with several threads and block sizes, and compares them with a plain model.

#include <gmock/gmock.h>

#include <map>
#include <random>
#include <set>

#include "core/base/error.h"
#include "core/io/readers/load.h"
#include "tests/support/scratch_folder.h"

namespace lode::internal::test {
namespace {

struct ModelGraph {
  std::string name;
  std::string graph_class;
  std::vector<std::string> names;
  std::vector<std::string> labels;
  std::map<std::pair<VertexId, VertexId>, std::string> edges;

  bool operator==(const ModelGraph&) const = default;
};

// A file under construction, with what a reader must find in it.
struct ModelFile {
  void add_line(const std::string& line) {
    text += line + line_end;
    ++lines;
  }

  // Returns the label to write, which is that of an earlier edge on the same pair.
  std::string add_edge(VertexId from, VertexId to, std::string label) {
    if (from == to) {
      ++self_loops;
    } else {
      const auto [edge, is_new] = graphs.back().edges.emplace(std::minmax(from, to), label);
      repeats += is_new ? 0 : 1;
      label = edge->second;
      edges += is_new ? 1 : 0;
    }
    if (std::ranges::count(edge_labels, label) == 0) edge_labels.push_back(label);
    return label;
  }

  std::string line_end;
  std::string text;
  std::uint64_t lines = 0;
  std::vector<ModelGraph> graphs;
  std::vector<std::string> edge_labels;  // In order of first appearance.
  std::uint64_t edges = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t repeats = 0;
};

class RandomFiles {
 public:
  explicit RandomFiles(unsigned seed) : random_(seed) {}

  ModelFile tve(std::size_t graphs, VertexId most_vertices) {
    ModelFile file{below(2) == 0 ? "\n" : "\r\n"};
    while (file.graphs.size() < graphs) {
      ModelGraph& graph = file.graphs.emplace_back();
      graph.name = "g" + std::to_string(below(100'000));
      graph.graph_class = file.graphs.size() > 5 && below(2) == 0 ? label() : "";
      file.add_line("t # " + graph.name + " " + graph.graph_class);
      const VertexId vertices = most_vertices / 2 + below(most_vertices / 2);
      const unsigned style = below(8);
      for (VertexId vertex = 0; vertex < vertices; ++vertex) {
        file.add_line("v " + graph.names.emplace_back(name(vertex, style)) + " " +
                      graph.labels.emplace_back(label()));
      }
      for (VertexId left = 4 * vertices; left > 0; --left) {
        if (below(50 * vertices) == 0) file.add_line("# a remark");
        const VertexId from = below(vertices);
        const VertexId to = below(vertices);
        file.add_line("e " + graph.names[from] + " " + graph.names[to] + " " +
                      file.add_edge(from, to, label()));
      }
    }
    return file;
  }

  ModelFile edge_list(VertexId vertices, unsigned style) {
    ModelFile file{"\n"};
    file.add_line("source,target,label");
    ModelGraph& graph = file.graphs.emplace_back(ModelGraph{"0"});
    std::map<std::string, VertexId> ids;
    const auto vertex = [&] {
      const auto [entry, is_new] = ids.emplace(name(below(vertices), style), ids.size());
      if (is_new) graph.names.push_back(entry->first);
      return entry->second;
    };
    for (VertexId left = 5 * vertices; left > 0; --left) {
      if (below(500) == 0) file.add_line("");
      const VertexId from = vertex();
      const VertexId to = vertex();
      file.add_line(graph.names[from] + "," + graph.names[to] + "," +
                    file.add_edge(from, to, label()));
    }
    graph.labels.assign(ids.size(), std::string(kNoLabel));
    return file;
  }

 private:
  VertexId below(VertexId bound) { return static_cast<VertexId>(random_() % bound); }
  std::string label() { return below(400) == 0 ? "\xC3\xA9" : "k" + std::to_string(below(9)); }

  static std::string name(VertexId vertex, unsigned style) {
    if (style == 0) return vertex % 3 == 0 ? "w" + std::to_string(vertex) : std::to_string(vertex);
    return std::to_string(style == 1 ? 100'003 * vertex : style == 2 ? vertex + 1 : vertex);
  }

  std::mt19937 random_;
};

std::vector<ModelGraph> model_of(const GraphSet& graphs) {
  std::vector<ModelGraph> models;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    ModelGraph& model = models.emplace_back(
        ModelGraph{std::string(graphs.name(id)), std::string(graphs.class_name(id))});
    for (const LabelId label : graphs.graph(id).labels) {
      model.names.push_back(graphs.vertex_names.text(id, model.labels.size()));
      model.labels.emplace_back(graphs.vertex_labels.text(label));
    }
    for (const auto& [from, to, label] : graphs.graph(id).edges) {
      EXPECT_TRUE(model.edges.empty() || model.edges.rbegin()->first < std::pair(from, to));
      model.edges[{from, to}] = graphs.edge_labels.text(label);
    }
  }
  return models;
}

void expect_to_load(const ModelFile& file) {
  const ScratchFolder folder;
  const auto load = [&](unsigned threads, std::size_t block_bytes) {
    TextSource source(open_file(folder.write("in", file.text), {}), "", block_bytes);
    return load_graphs(source, {{.keeps_vertex_names = true}}, {threads});
  };
  for (const auto& [threads, block_bytes] : {std::pair(1U, 0U), std::pair(4U, 997U)}) {
    const LoadedGraphs loaded = load(threads, block_bytes);
    EXPECT_TRUE(model_of(loaded.graphs) == file.graphs);
    EXPECT_EQ(loaded.self_loops, file.self_loops);
    EXPECT_EQ(loaded.repeated_edges, file.repeats);
    EXPECT_EQ(loaded.edges(), file.edges);
    ASSERT_EQ(loaded.graphs.edge_labels.size(), file.edge_labels.size());
    for (LabelId label = 0; label < file.edge_labels.size(); ++label) {
      EXPECT_EQ(loaded.graphs.edge_labels.text(label), file.edge_labels[label]);
    }
  }
}

TEST(ParallelLoad, ReadsDatabasesAndNetworksOfTveText) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    expect_to_load(RandomFiles(seed).tve(400, 16));
    expect_to_load(RandomFiles(seed).tve(seed + 1, 18'000));
  }
}

TEST(ParallelLoad, NumbersTheVerticesOfEdgeListsAsTheyAppear) {
  for (unsigned style = 0; style < 3; ++style) {
    expect_to_load(RandomFiles(style).edge_list(8000, style));
  }
}

TEST(ParallelLoad, NamesTheLineOfAFaultFarIntoTheFile) {
  const ModelFile file = RandomFiles(1).tve(500, 16);
  const ScratchFolder folder;
  for (const std::string& fault : {std::string("v 0 a\0b", 7), std::string("v 99 \xFF"),
                                   std::string("e 0 99 x"), std::string("what")}) {
    const std::string path = folder.write("in.txt", file.text + fault + "\n" + file.text);
    EXPECT_THAT([&] { load_graphs(path, {}, {4}); },
                testing::ThrowsMessage<InputError>(
                    testing::HasSubstr(":" + std::to_string(file.lines + 1) + ": ")));
  }
}

}  // namespace
}  // namespace lode::internal::test
