#include <gtest/gtest.h>
#include <set>
#include "core/base/error.h"
#include "core/io/readers/load.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/writers.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

struct Trip {
  std::string name;
  std::function<void(const LoadedGraphs&, Output&)> write;  // Empty for a folder.
  bool keeps_ids = false;
  bool keeps_classes = true;
  bool holds_any_text = true;  // Otherwise one graph, labelled by numbers.
};

std::string awkward_text(Random& random) {
  constexpr std::array kPieces{"C",  "7",   "a b", "\"", "'",    ",",         ";",     "\t",
                               "\\", "#",   "%",   "é",  "炭素", "</script>", "&amp;", "=1+1",
                               "-1", "0.5", "\n",  "t",  "{",    "|",         "*"};
  std::string text;
  for (std::uint32_t left = 1 + random.below(2); left > 0; --left) {
    text += kPieces[random.below(kPieces.size())];
  }
  return text;
}

LoadedGraphs awkward_graphs(const Trip& trip, bool directed, Random& random) {
  GraphBuilder builder("test", {.directed = directed,
                                .ignore_vertex_labels = trip.name == "mtx",
                                .keeps_vertex_names = true});
  const auto text = [&] {
    return trip.holds_any_text ? awkward_text(random) : std::to_string(1 + random.below(3));
  };
  for (std::uint32_t left = trip.holds_any_text ? 1 + random.below(4) : 1; left > 0; --left) {
    const TestGraph graph = random_graph({2 + random.below(7), 9, 1, 1, directed}, random);
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      builder.add_vertex(builder.vertex_label(text()),
                         VertexName::of(text() + "." + std::to_string(vertex)), 1);
    }
    for (const TestEdge& edge : graph.edges) {
      builder.add_edge(edge.from, edge.to, builder.edge_label(text()), 1);
    }
    builder.end_graph(text() + std::to_string(left), 1, trip.keeps_classes ? text() : "");
  }
  return std::move(builder).finish({});
}

// All that the format must keep, in a form that does not depend on the order of the vertices.
std::multiset<std::vector<std::string>> facts_of(const GraphSet& graphs, const Trip& trip) {
  std::multiset<std::vector<std::string>> facts;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    const std::string name = trip.keeps_ids ? std::string(graphs.name(id)) : std::to_string(id);
    const auto name_of = [&](VertexId vertex) {
      return trip.keeps_ids ? graphs.vertex_names.text(id, vertex) : std::to_string(vertex);
    };
    facts.insert({name, std::string(graphs.class_name(id))});
    for (VertexId vertex = 0; vertex < graph.labels.size(); ++vertex) {
      facts.insert(
          {name, name_of(vertex), std::string(graphs.vertex_labels.text(graph.labels[vertex]))});
    }
    for (const Edge& edge : graph.edges) {
      std::vector fact{name, name_of(edge.from), name_of(edge.to),
                       std::string(graphs.edge_labels.text(edge.label))};
      if (!graphs.directed && fact[1] > fact[2]) std::swap(fact[1], fact[2]);
      facts.insert(fact);
    }
  }
  return facts;
}

TEST(RoundTrip, EveryWriterIsReadBackByDetection) {
  const auto table = [](char separator) {
    return [separator](const LoadedGraphs& input, Output& output) {
      write_edge_list(input, separator, output);
    };
  };
  const std::vector<Trip> trips{{"tve", write_tve, true},
                                {"jsonl", write_json_lines},
                                {"csv", table(','), true},
                                {"tsv", table('\t'), true},
                                {"graphml", write_graphml, true},
                                {"counted", write_counted_lists, false, false},
                                {"mtx", write_matrix_market, false, false, false},
                                {"metis", write_metis, false, false, false},
                                {"tudataset", nullptr}};
  const ScratchFolder folder;
  for (const Trip& trip : trips) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
      SCOPED_TRACE(trip.name + " " + std::to_string(seed));
      Random random(seed);
      const bool directed = seed % 2 == 1 && trip.name != "metis";
      const LoadedGraphs written = awkward_graphs(trip, directed, random);
      const std::string path = folder.path() / (std::to_string(seed) + trip.name +
                                                (seed % 7 == 0 && trip.write ? ".gz" : ""));
      if (trip.write) {
        OutputFile file(path);
        trip.write(written, file);
        file.commit();
      } else {
        write_tudataset(written, path);
      }
      ASSERT_EQ(
          facts_of(
              load_graphs(path, {{.directed = directed, .keeps_vertex_names = true}}, {2}).graphs,
              trip),
          facts_of(written.graphs, trip));
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
