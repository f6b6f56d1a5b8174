#include "apps/cli/options/input_arguments.h"

#include "core/base/error.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/streams/encoding.h"

namespace lode::internal {
namespace {

char parse_separator(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return kAnyBlanks;
  if (text.size() == 1 && std::string_view("\"\n\r").find(text[0]) == std::string_view::npos) {
    return text[0];
  }
  throw UsageError(quoted_excerpt(text) + " is not allowed; give one character, tab or space");
}

}  // namespace

OptionGroup InputArguments::group(const std::string& name) {
  Option input = text_option(name, "FILE", path,
                             "Graphs in any format, plain, gzip or zstd; - is standard input");
  input.required = true;
  std::vector<std::string> formats;
  formats.reserve(kFormatNames.size());
  for (const FormatName& format : kFormatNames) formats.emplace_back(format.option);
  GraphOptions& graph = options.graph;
  return {
      "Input",
      {input,
       flag_option("--directed", graph.directed, "Take a->b and b->a as different edges"),
       flag_option("--ignore-vertex-labels", graph.ignore_vertex_labels,
                   "Give every vertex the label 0"),
       flag_option("--ignore-edge-labels", graph.ignore_edge_labels, "Give every edge the label 0"),
       choice_option<ParallelEdges>(
           "--parallel-edges", graph.parallel_edges,
           {{"first", ParallelEdges::kFirst}, {"join", ParallelEdges::kJoin}},
           "For two labels on one pair: keep the first, or join them as a+b"),
       flag_option("--skip-invalid", options.skip_invalid,
                   "Pass over bad molecules, rows and lines, and count them"),
       word_option("--input-format", formats, "Default: told by the content",
                   [this](std::size_t i) { options.format = static_cast<GraphFormat>(i); }),
       {"--encoding", "NAME", "The text's encoding, such as windows-1251 (default: detected)",
        [this](const std::string& encoding) {
          const Transcoder known(encoding);
          options.encoding = encoding;
        }},
       {"--columns", "LIST", "Table: such as from,label,to or smiles=Structure,class=3",
        [this](const std::string& text) {
          if (parse_columns(text).empty()) {
            throw UsageError("it gives no column a role; write such as from,to,label");
          }
          options.columns = text;
        }},
       {"--separator", "CHAR|tab|space", "Table: what parts its fields (default: detected)",
        [this](const std::string& text) { options.separator = parse_separator(text); }},
       choice_option<bool>("--header", options.has_header, {{"yes", true}, {"no", false}},
                           "Table: whether it has one (default: detected)"),
       text_option("--vertex-labels", "FILE", options.vertex_labels_path,
                   "Edge list: a table of vertices and their labels"),
       text_option("--vertex-attribute", "NAME", options.vertex_attribute,
                   "GraphML: the attribute that labels the vertices"),
       text_option("--edge-attribute", "NAME", options.edge_attribute,
                   "GraphML: the attribute that labels the edges")}};
}

InputArguments InputArguments::companion(const std::string& other_path) const {
  return {other_path, {options.graph}};
}

void InputArguments::refuse_overwriting(const std::vector<std::string>& outputs) const {
  refuse_same_files(path, outputs);
  refuse_same_files(options.vertex_labels_path, outputs);
}

}  // namespace lode::internal
