#include "core/io/writers/tve_writer.h"

#include "core/graph/disjoint_sets.h"
#include "core/graph/partition/partition.h"
#include "core/io/fields.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {
namespace {

constexpr std::uint64_t kLinesPerBlock = 1 << 14;

template <class Label>
void append_vertex_line(std::uint64_t vertex, const Label& label, TextBuffer& text) {
  text << "v " << vertex << ' ' << label << '\n';
}

template <class Label>
void append_edge_line(std::uint64_t from, std::uint64_t to, const Label& label, TextBuffer& text) {
  text << "e " << from << ' ' << to << ' ' << label << '\n';
}

template <class Append>
void write_items(std::uint64_t count, std::uint64_t per_block, Output& output,
                 const Parallel& parallel, const Append& append) {
  struct Block {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    TextBuffer text;
  };
  std::vector<Block> blocks(parallel.pipeline_slots());
  std::uint64_t next = 0;
  parallel.pipeline(
      [&](std::size_t i) {
        blocks[i].begin = next;
        blocks[i].end = next = std::min(count, next + per_block);
        return blocks[i].begin < count;
      },
      [&](std::size_t i) {
        Block& block = blocks[i];
        block.text.truncate(0);
        for (std::uint64_t item = block.begin; item < block.end; ++item) append(item, block.text);
      },
      [&](std::size_t i) { output.write(blocks[i].text.view()); });
}

}  // namespace

void write_database(std::uint64_t count, std::uint64_t typical_edges,
                    const std::function<PlainGraph(std::uint64_t)>& graph, Output& output,
                    const Parallel& parallel) {
  write_items(count, 1 + kLinesPerBlock / typical_edges, output, parallel,
              [&](std::uint64_t id, TextBuffer& text) {
                const PlainGraph made = graph(id);
                text << "t # " << id << '\n';
                for (VertexId vertex = 0; vertex < made.labels.size(); ++vertex) {
                  append_vertex_line(vertex, made.labels[vertex], text);
                }
                for (const Edge& edge : made.edges) {
                  append_edge_line(edge.from, edge.to, edge.label, text);
                }
              });
}

void write_network(const PlainGraph& graph, Output& output, const Parallel& parallel) {
  output.write("t # 0\n");
  write_items(
      graph.labels.size(), kLinesPerBlock, output, parallel,
      [&](std::uint64_t i, TextBuffer& text) { append_vertex_line(i, graph.labels[i], text); });
  write_items(
      graph.edges.size(), kLinesPerBlock, output, parallel, [&](std::uint64_t i, TextBuffer& text) {
        append_edge_line(graph.edges[i].from, graph.edges[i].to, graph.edges[i].label, text);
      });
}

void write_copies(const GraphSet& graphs, std::uint64_t copies, bool joined, Output& output,
                  const Parallel& parallel) {
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_field);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_field);
  const std::uint64_t vertices = graphs.labels.size();
  const std::uint64_t edges = graphs.edges.size();
  output.write("t # 0\n");
  write_items(copies * vertices, kLinesPerBlock, output, parallel,
              [&](std::uint64_t i, TextBuffer& text) {
                append_vertex_line(i, vertex_labels[graphs.labels[i % vertices]], text);
              });
  write_items(
      copies * edges, kLinesPerBlock, output, parallel, [&](std::uint64_t i, TextBuffer& text) {
        const auto graph = static_cast<std::size_t>(
            std::ranges::upper_bound(graphs.first_edge, i % edges) - graphs.first_edge.begin() - 1);
        const std::uint64_t base = i / edges * vertices + graphs.first_vertex[graph];
        const Edge& edge = graphs.edges[i % edges];
        append_edge_line(base + edge.from, base + edge.to, edge_labels[edge.label], text);
      });
  if (!joined || vertices == 0) return;

  DisjointSets components(vertices);
  edges_of(graphs)([&](VertexId from, VertexId to) { components.join(from, to); });
  std::vector<VertexId> firsts;
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    if (components.find(vertex) == vertex) firsts.push_back(vertex);
  }
  const auto link = [&](std::uint64_t i) {
    return i / firsts.size() * vertices + firsts[i % firsts.size()];
  };
  const std::string label = edge_labels.empty() ? std::string(kNoLabel) : edge_labels[0];
  write_items(copies * firsts.size() - 1, kLinesPerBlock, output, parallel,
              [&](std::uint64_t i, TextBuffer& text) {
                append_edge_line(link(i), link(i + 1), label, text);
              });
}

}  // namespace lode::internal
