#include "core/io/tve_writer.h"

#include "core/io/text_buffer.h"

namespace lode {
namespace {

constexpr std::uint64_t kEdgesPerBlock = 1 << 14;

void append_graph(std::uint64_t id, const PlainGraph& graph, TextBuffer& text) {
  text << "t # " << id << '\n';
  for (VertexId vertex = 0; vertex < graph.labels.size(); ++vertex) {
    text << "v " << vertex << ' ' << graph.labels[vertex] << '\n';
  }
  for (const Edge& edge : graph.edges) {
    text << "e " << edge.from << ' ' << edge.to << ' ' << edge.label << '\n';
  }
}

}  // namespace

void write_tve(std::uint64_t count, std::uint64_t typical_edges,
               const std::function<PlainGraph(std::uint64_t)>& graph, Output& output,
               const Parallel& parallel) {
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
        blocks[i].end = next = std::min(count, next + 1 + kEdgesPerBlock / typical_edges);
        return blocks[i].begin < count;
      },
      [&](std::size_t i) {
        Block& block = blocks[i];
        block.text.truncate(0);
        for (std::uint64_t id = block.begin; id < block.end; ++id)
          append_graph(id, graph(id), block.text);
      },
      [&](std::size_t i) { output.write(blocks[i].text.view()); });
}

}  // namespace lode
