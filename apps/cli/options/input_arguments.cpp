#include "apps/cli/options/input_arguments.h"

namespace lode::cli {

OptionGroup InputArguments::group(const std::string& name) {
  return {"Input",
          {required(text_option(
               name, "FILE", path,
               "Graphs in any format, also compressed or archived; - is standard input")),
           flag_option("--directed", options.directed, "Take a->b and b->a as different edges"),
           flag_option("--ignore-vertex-labels", options.ignore_vertex_labels,
                       "Give every vertex the label 0"),
           flag_option("--ignore-edge-labels", options.ignore_edge_labels,
                       "Give every edge the label 0"),
           choice_option<ParallelEdges>(
               "--parallel-edges", options.parallel_edges,
               {{"keep", ParallelEdges::kKeep},
                {"first", ParallelEdges::kFirst},
                {"join", ParallelEdges::kJoin}},
               "For two labels on one pair: keep both (default), the first, or join them as a+b"),
           choice_option<SelfLoops>("--self-loops", options.self_loops,
                                    {{"drop", SelfLoops::kDrop}, {"keep", SelfLoops::kKeep}},
                                    "For an edge from a vertex to itself (default: drop)"),
           flag_option("--skip-invalid", options.skip_invalid,
                       "Pass over bad molecules, rows and lines, and count them"),
           word_option("--input-format", input_formats(), options.input_format,
                       "Default: told by the content"),
           {"--encoding", "NAME", "The text's encoding, such as windows-1251 (default: detected)",
            [this](const std::string& text) { options.encoding = text; }},
           text_option("--columns", "LIST", options.columns,
                       "Table: such as from,label,to or smiles=Structure,class=3"),
           text_option("--separator", "CHAR|tab|space", options.separator,
                       "Table: what parts its fields (default: detected)"),
           choice_option<bool>("--header", options.header, {{"yes", true}, {"no", false}},
                               "Table: whether it has one (default: detected)"),
           flag_option("--two-mode", options.two_mode,
                       "Edge list or matrix: its two sides are different sets of vertices"),
           text_option("--vertex-labels", "FILE", options.vertex_labels,
                       "Edge list: a table of vertices and their labels"),
           text_option("--vertex-attribute", "NAME", options.vertex_attribute,
                       "The attribute, or the column of --vertex-labels, that labels the vertices"),
           text_option("--atom-labels", "LIST", options.atom_labels,
                       "Molecules: some of element,charge,aromatic (default: element)"),
           text_option("--edge-attribute", "NAME", options.edge_attribute,
                       "The attribute or column that labels the edges")}};
}

ReadOptions InputArguments::companion_options() const {
  return {.directed = options.directed,
          .ignore_vertex_labels = options.ignore_vertex_labels,
          .ignore_edge_labels = options.ignore_edge_labels,
          .parallel_edges = options.parallel_edges,
          .self_loops = options.self_loops,
          .vertex_ids = false};
}

}  // namespace lode::cli
