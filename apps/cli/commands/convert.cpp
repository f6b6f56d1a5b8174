#include <fmt/format.h>

#include <algorithm>

#include "apps/cli/command.h"
#include "apps/cli/terminal/input.h"
#include "core/base/error.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
namespace {

struct Target {
  std::string_view name;
  std::string_view endings;
  void (*write)(const LoadedGraphs&, Output&);  // Null for a folder.
  bool keeps_classes = true;
  bool keeps_vertex_ids = true;
  bool keeps_graph_ids = true;
};

constexpr std::array<Target, 10> kTargets = {{
    {"tve", ".txt .lg .tve .graph .gspan", write_tve},
    {"jsonl", ".jsonl", write_json_lines, true, false},
    {"csv", ".csv",
     [](const LoadedGraphs& input, Output& output) { write_edge_list(input, ',', output); }},
    {"tsv", ".tsv .edges",
     [](const LoadedGraphs& input, Output& output) { write_edge_list(input, '\t', output); }},
    {"graphml", ".graphml .xml", write_graphml},
    {"dot", ".dot .gv", write_dot, false, false},
    {"counted", "", write_counted_lists, false, false},
    {"mtx", ".mtx", write_matrix_market, false, false, false},
    {"metis", ".metis", write_metis, false, false, false},
    {"tudataset", "/", nullptr, true, false, false},
}};

class ConvertCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"convert", "Write graphs or patterns in another format",
            "  lode convert molecules.smi -o molecules.txt\n"
            "  lode convert MUTAG -o mutag.graphml\n"
            "  lode convert patterns.txt --format dot | dot -Tsvg -O"};
  }

  std::vector<OptionGroup> options() override {
    std::vector<std::string> names;
    names.reserve(kTargets.size());
    for (const Target& target : kTargets) names.emplace_back(target.name);
    return {input_.group(),
            {"Output",
             {output_.option(),
              word_option("--format", names, "Default: by the output's name, or else tve",
                          [this](std::size_t i) { target_ = &kTargets[i]; }),
              threads_.option()}}};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    const Target& target = target_ != nullptr ? *target_ : target_by_name();
    if (target.write == nullptr && output_.path == "-") {
      throw UsageError("a TUDataset is a folder; name it with -o");
    }
    input_.refuse_overwriting({output_.path});
    std::optional<OutputFile> output;
    if (target.write != nullptr) output.emplace(output_.path);
    input_.options.graph.keeps_vertex_names = true;
    const LoadedGraphs loaded =
        read_input(input_, {threads_.count(ranks), console.stop_token()}, console);
    summarize_input(loaded, input_, loaded.graph_count == 1 ? "network" : "database", console);

    if (output) {
      target.write(loaded, *output);
      output->commit();
    } else {
      write_tudataset(loaded, output_.path);
    }
    if (!target.keeps_classes && !loaded.graphs.class_of.empty()) {
      console.warn(fmt::format("{} has no place for the graphs' classes", target.name));
    }
    console.note(fmt::format("Wrote {} as {} to {}{}.", counted(loaded.graph_count, "graph"),
                             target.name, output ? output->name() : output_.path,
                             target.keeps_vertex_ids ? ""
                             : target.keeps_graph_ids
                                 ? ", with vertices numbered in their order"
                                 : ", with graphs and vertices numbered in their order"));
    return Outcome::kWhole;
  }

 private:
  const Target& target_by_name() const {
    if (output_.ends_with(".smi .sdf .mol")) {
      throw UsageError(
          "molecules cannot be written, as their graphs have lost the charges and hydrogens; "
          "choose a format of graphs");
    }
    for (const Target& target : kTargets) {
      if (output_.ends_with(target.endings)) return target;
    }
    return kTargets[0];
  }

  InputArguments input_;
  OutputArgument output_;
  ThreadsArgument threads_;
  const Target* target_ = nullptr;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace lode::internal
