// The formats that know vertices only by number: Matrix Market, METIS and TUDataset.

#include <fmt/format.h>

#include <filesystem>
#include <numeric>

#include <algorithm>
#include <deque>
#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
namespace {

void require_one_graph(const GraphSet& graphs, std::string_view format) {
  if (graphs.size() == 1) return;
  throw UsageError(fmt::format("{} holds one graph, and there are {}; choose another format",
                               format, graphs.size()));
}

void require_numbers(const Dictionary& labels, std::string_view format, std::string_view kind) {
  for (LabelId label = 0; label < labels.size(); ++label) {
    if (whole_number(labels.text(label))) continue;
    throw UsageError(fmt::format(
        "{0} cannot hold the {1} label {2}; choose another format, or give {3}", format, kind,
        quoted_excerpt(labels.text(label)), option_name(fmt::format("ignore_{}_labels", kind))));
  }
}

// The folder of a TUDataset. Its files are committed together, once all of them are written.
class TuFolder {
 public:
  explicit TuFolder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
      throw OutputError(folder.string(),
                        fmt::format("cannot make the folder: {}; check the path", error.message()));
    }
    stem_ = folder / std::filesystem::canonical(folder).filename();
  }

  // Writes one file by calling `write` with a BlockWriter. If the file is not wanted but an older
  // one exists, that is an error, because it would later be read along with the new files.
  template <class Write>
  void add(const char* ending, bool is_wanted, const Write& write) {
    if (!is_wanted) {
      if (std::filesystem::exists(stem_ + ending)) {
        throw UsageError(stem_ + ending +
                         " belongs to other graphs; remove it, or choose another folder");
      }
      return;
    }
    BlockWriter text(files_.emplace_back(stem_ + ending));
    write(text);
    text.finish();
  }

  void commit() {
    for (OutputFile& file : files_) file.commit();
  }

 private:
  std::string stem_;
  std::deque<OutputFile> files_;
};

}  // namespace

void write_matrix_market(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  require_one_graph(graphs, "Matrix Market");
  if (input.has_vertex_labels) {
    throw UsageError("Matrix Market cannot hold vertex labels; choose another format, or give " +
                     option_name("ignore_vertex_labels"));
  }
  require_numbers(graphs.edge_labels, "Matrix Market", "edge");
  BlockWriter text(output);
  text << fmt::format("%%MatrixMarket matrix coordinate {0} {1}\n{2} {2} {3}\n",
                      input.has_edge_labels ? "integer" : "pattern",
                      graphs.directed ? "general" : "symmetric", graphs.labels.size(),
                      graphs.edges.size());
  for (Edge edge : graphs.edges) {
    // A symmetric matrix stores only its lower triangle.
    if (!graphs.directed) std::swap(edge.from, edge.to);
    text << edge.from + 1 << ' ' << edge.to + 1;
    if (input.has_edge_labels) text << ' ' << graphs.edge_labels.text(edge.label);
    text << '\n';
  }
  text.finish();
}

void write_metis(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  require_one_graph(graphs, "METIS");
  if (graphs.directed) {
    throw UsageError("METIS cannot hold directions; choose another format, or leave out " +
                     option_name("directed"));
  }
  require_numbers(graphs.vertex_labels, "METIS", "vertex");
  require_numbers(graphs.edge_labels, "METIS", "edge");
  std::vector<Edge> backward(graphs.edges.begin(), graphs.edges.end());
  std::ranges::stable_sort(backward, {}, &Edge::to);

  BlockWriter text(output);
  text << graphs.labels.size() << ' ' << graphs.edges.size();
  if (input.has_vertex_labels || input.has_edge_labels) {
    text << fmt::format(" 0{:d}{:d}", input.has_vertex_labels, input.has_edge_labels);
  }
  auto next_backward = backward.begin();
  auto next_forward = graphs.edges.begin();
  for (VertexId vertex = 0; vertex < graphs.labels.size(); ++vertex) {
    std::string_view gap = input.has_vertex_labels ? " " : "";
    const auto add = [&](VertexId neighbour, LabelId label) {
      text << std::exchange(gap, " ") << neighbour + 1;
      if (input.has_edge_labels) text << ' ' << graphs.edge_labels.text(label);
    };
    text << '\n'
         << (input.has_vertex_labels ? graphs.vertex_labels.text(graphs.labels[vertex]) : "");
    for (; next_backward != backward.end() && next_backward->to == vertex; ++next_backward) {
      add(next_backward->from, next_backward->label);
    }
    for (; next_forward != graphs.edges.end() && next_forward->from == vertex; ++next_forward) {
      add(next_forward->to, next_forward->label);
    }
  }
  (text << '\n').finish();
}

void write_tudataset(const LoadedGraphs& input, const std::string& folder) {
  const GraphSet& graphs = input.graphs;
  if (std::ranges::adjacent_find(graphs.first_vertex) != graphs.first_vertex.end()) {
    throw UsageError("a TUDataset cannot hold a graph without vertices; choose another format");
  }
  const auto for_each_arc = [&](const auto& visit) {
    for (GraphId id = 0; id < graphs.size(); ++id) {
      const std::uint64_t first = graphs.first_vertex[id] + 1;
      for (const Edge& edge : graphs.graph(id).edges) {
        visit(first + edge.from, first + edge.to, edge.label);
        if (!graphs.directed) visit(first + edge.to, first + edge.from, edge.label);
      }
    }
  };
  TuFolder files(folder);
  files.add("_A.txt", true, [&](BlockWriter& text) {
    for_each_arc(
        [&](std::uint64_t from, std::uint64_t to, LabelId) { text << from << ", " << to << '\n'; });
  });
  files.add("_edge_labels.txt", input.has_edge_labels, [&](BlockWriter& text) {
    const std::vector<std::string> labels = spell_all(graphs.edge_labels, to_field);
    for_each_arc(
        [&](std::uint64_t, std::uint64_t, LabelId label) { text << labels[label] << '\n'; });
  });
  files.add("_graph_indicator.txt", true, [&](BlockWriter& text) {
    for (GraphId id = 0; id < graphs.size(); ++id) {
      for (std::size_t left = graphs.graph(id).labels.size(); left > 0; --left) {
        text << id + 1 << '\n';
      }
    }
  });
  files.add("_node_labels.txt", input.has_vertex_labels, [&](BlockWriter& text) {
    const std::vector<std::string> labels = spell_all(graphs.vertex_labels, to_field);
    for (const LabelId label : graphs.labels) text << labels[label] << '\n';
  });
  files.add("_graph_labels.txt", !graphs.class_of.empty(), [&](BlockWriter& text) {
    for (GraphId id = 0; id < graphs.size(); ++id) text << to_field(graphs.class_name(id)) << '\n';
  });
  files.commit();
}

}  // namespace lode::internal
