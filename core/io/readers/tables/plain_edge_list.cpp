// The edges go into the builder with codes for their ends, and the vertices are numbered at the
// end.

#include "core/graph/first_appearance.h"
#include "core/graph/shared_dictionary.h"
#include "core/io/readers/tables/edge_rows.h"
#include "core/io/readers/tables/label_file.h"

namespace lode::internal {
namespace {

struct CodedBlock {
  // Edges on consecutive lines.
  struct Run {
    GraphBatch::Range edges;
    std::uint64_t line;
  };

  TextBlock block;
  GraphBatch batch;
  EdgeRows parser;
  std::vector<Run> runs;
  std::uint32_t largest_number = 0;
};

void parse_coded_rows(const EdgeTable& layout, SharedDictionary& words, CodedBlock& parsed) {
  const auto code_of = [&](const VertexName& name) {
    if (name.number == VertexName::kWord) {
      return VertexName::kFirstWordCode + words.intern(name.word);
    }
    parsed.largest_number = std::max(parsed.largest_number, name.number);
    return name.number;
  };
  GraphBatch& batch = parsed.batch;
  std::vector<CodedBlock::Run>& runs = parsed.runs;
  runs.clear();
  parsed.parser.parse(layout, parsed.block, [&](const EdgeRow& edge, const RowSplitter& /*row*/) {
    const auto at = static_cast<std::uint32_t>(batch.edges.size());
    if (runs.empty() || runs.back().line + runs.back().edges.size() != edge.line) {
      runs.push_back({{at, at}, edge.line});
    }
    ++runs.back().edges.end;
    batch.edges.push_back(
        {code_of(edge.from), code_of(edge.to),
         batch.edge_labels.table.intern(edge.label.empty() ? GraphBatch::kAbsent : edge.label)});
  });
}

}  // namespace

void read_plain_edge_list(TextSource& source, const EdgeTable& layout, Reading& reading) {
  GraphBuilder& builder = reading.builder;
  LabelFile label_file(reading, false);
  EdgeRowChecks checks(reading, layout);
  SharedDictionary words;
  std::uint32_t largest_number = 0;
  std::uint64_t last_line = 0;
  reading.in_batches<CodedBlock>(
      source,
      [&](TextBlock& block) { return next_whole_rows(source, layout.table.separator, block); },
      [&](CodedBlock& parsed) { parse_coded_rows(layout, words, parsed); },
      [&](CodedBlock& parsed, double batches_left) {
        checks.check(parsed.parser);
        builder.begin_batch(parsed.batch, batches_left);
        for (const auto& [edges, line] : parsed.runs) {
          builder.add_edges(parsed.batch, edges, 0, line);
          last_line = line + edges.size() - 1;
        }
        largest_number = std::max(largest_number, parsed.largest_number);
        if (words.size() > kMostIds - VertexName::kFirstWordCode) {
          reading.refuse(
              last_line,
              "over 1.8 billion vertices are named by words, which is the limit; number them");
        }
      });

  if (last_line != 0) {
    const RawVector<std::uint32_t> codes = number_by_first_appearance(
        builder.loaded().graphs.edges, largest_number, words.size(), reading.parallel);
    if (reading.options.vertex_labels_path.empty() && !reading.options.graph.keeps_vertex_names) {
      builder.add_unlabelled_vertices(codes.size(), reading.parallel);
    } else {
      const std::vector<std::string_view> texts = words.texts(reading.parallel);
      for (const std::uint32_t code : codes) {
        const VertexName name =
            code < VertexName::kFirstWordCode
                ? VertexName{code, {}}
                : VertexName{VertexName::kWord, texts[code - VertexName::kFirstWordCode]};
        builder.add_vertex(label_file.label_of("", name), name, last_line);
      }
    }
    for (const VertexName& lone : label_file.unused_in("")) {
      builder.add_vertex(label_file.label_of("", lone), lone, last_line);
    }
    builder.end_graph("", last_line);
  }
  label_file.finish();
  checks.finish();
}

}  // namespace lode::internal
