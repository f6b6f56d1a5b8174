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

// Whether other programs would read the text as an integer of `least` or more, and print it again
// as it is.
bool is_integer(std::string_view text, std::int64_t least, std::int64_t most = INT64_MAX) {
  std::int64_t number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number >= least && number <= most && std::to_string(number) == text;
}

void require_integers(const Dictionary& labels, std::int64_t least, std::int64_t most,
                      std::string_view format, std::string_view kind) {
  for (LabelId label = 0; label < labels.size(); ++label) {
    if (is_integer(labels.text(label), least, most)) continue;
    throw UsageError(fmt::format(
        "{0} cannot hold the {1} label {2}; choose another format, or give {3}", format, kind,
        quoted_excerpt(labels.text(label)), option_name(fmt::format("ignore_{}_labels", kind))));
  }
}

// A matrix has one cell for a pair, and its readers add up repeats.
void require_simple(const GraphSet& graphs, std::string_view format) {
  if (!graphs.has_parallel_edges) return;
  throw UsageError(fmt::format("{} cannot hold parallel edges; choose another format, or give {}",
                               format, option_name("parallel_edges", "first")));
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
  void add(const std::string& ending, bool is_wanted, const Write& write) {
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

  // Writes NAME_KIND_labels.txt, by calling `for_each` with a visitor of positions in `texts`. The
  // format takes only integers, so other texts are numbered, and listed in NAME_KIND_label_map.txt.
  template <class ForEach>
  void add_labels(const std::string& kind, bool is_wanted, const std::vector<std::string>& texts,
                  const ForEach& for_each) {
    const bool is_mapped = !std::ranges::all_of(
        texts, [](const std::string& text) { return is_integer(text, INT64_MIN); });
    add("_" + kind + "_labels.txt", is_wanted, [&](BlockWriter& text) {
      for_each(
          [&](std::size_t label) { (is_mapped ? text << label : text << texts[label]) << '\n'; });
    });
    add("_" + kind + "_label_map.txt", is_wanted && is_mapped, [&](BlockWriter& text) {
      for (std::size_t label = 0; label < texts.size(); ++label) {
        text << label << '\t' << texts[label] << '\n';
      }
    });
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
  require_integers(graphs.edge_labels, INT64_MIN, INT64_MAX, "Matrix Market", "edge");
  require_simple(graphs, "Matrix Market");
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
  require_simple(graphs, "METIS");
  if (input.kept_loops > 0) {
    throw UsageError("METIS cannot hold self-loops; choose another format, or give " +
                     option_name("self_loops", "drop"));
  }
  // An edge's weight must be positive. Labels that are all 0 are left out, and are read back as
  // that.
  const auto has_weights = [](const Dictionary& labels) {
    return labels.size() > (labels.find(kNoLabel) ? 1U : 0U);
  };
  const bool has_vertex_weights = has_weights(graphs.vertex_labels);
  const bool has_edge_weights = has_weights(graphs.edge_labels);
  require_integers(graphs.vertex_labels, 0, INT32_MAX, "METIS", "vertex");
  if (has_edge_weights) {
    require_integers(graphs.edge_labels, 1, INT32_MAX, "METIS, whose weights are positive,",
                     "edge");
  }
  std::vector<Edge> backward(graphs.edges.begin(), graphs.edges.end());
  std::ranges::stable_sort(backward, {}, &Edge::to);

  BlockWriter text(output);
  text << graphs.labels.size() << ' ' << graphs.edges.size();
  if (has_vertex_weights || has_edge_weights) {
    text << fmt::format(" 0{:d}{:d}", has_vertex_weights, has_edge_weights);
  }
  auto next_backward = backward.begin();
  auto next_forward = graphs.edges.begin();
  for (VertexId vertex = 0; vertex < graphs.labels.size(); ++vertex) {
    std::string_view gap = has_vertex_weights ? " " : "";
    const auto add = [&](VertexId neighbour, LabelId label) {
      text << std::exchange(gap, " ") << neighbour + 1;
      if (has_edge_weights) text << ' ' << graphs.edge_labels.text(label);
    };
    text << '\n' << (has_vertex_weights ? graphs.vertex_labels.text(graphs.labels[vertex]) : "");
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
        if (!graphs.directed && !edge.is_loop()) {
          visit(first + edge.to, first + edge.from, edge.label);
        }
      }
    }
  };
  TuFolder files(folder);
  files.add("_A.txt", true, [&](BlockWriter& text) {
    for_each_arc(
        [&](std::uint64_t from, std::uint64_t to, LabelId) { text << from << ", " << to << '\n'; });
  });
  files.add_labels(
      "edge", input.has_edge_labels, spell_all(graphs.edge_labels, to_field),
      [&](const auto& visit) {
        for_each_arc([&](std::uint64_t, std::uint64_t, LabelId label) { visit(label); });
      });
  files.add("_graph_indicator.txt", true, [&](BlockWriter& text) {
    for (GraphId id = 0; id < graphs.size(); ++id) {
      for (std::size_t left = graphs.graph(id).labels.size(); left > 0; --left) {
        text << id + 1 << '\n';
      }
    }
  });
  files.add_labels("node", input.has_vertex_labels, spell_all(graphs.vertex_labels, to_field),
                   [&](const auto& visit) { std::ranges::for_each(graphs.labels, visit); });
  std::vector<std::string> classes = spell_all(graphs.classes, to_field);
  if (std::ranges::count(graphs.class_of, kNoClass) > 0) classes.push_back(to_field(""));
  files.add_labels("graph", !graphs.class_of.empty(), classes, [&](const auto& visit) {
    for (const std::uint32_t id : graphs.class_of) visit(id == kNoClass ? classes.size() - 1 : id);
  });
  files.commit();
}

}  // namespace lode::internal
