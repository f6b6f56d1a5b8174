#include <fmt/format.h>
#include <lode/dataset.h>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

class ConvertCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"convert", "Write graphs or patterns in another format",
            "  lode convert molecules.smi -o molecules.txt\n"
            "  lode convert MUTAG -o mutag.graphml\n"
            "  lode convert patterns.txt --format dot | dot -Tsvg -O"};
  }

  std::vector<OptionGroup> options() override {
    return {input_.group(),
            {"Output",
             {output_option(output_path_),
              word_option("--format", output_formats(), options_.format,
                          "Default: by the output's name, or else tve"),
              threads_option(threads_)}}};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(threads_);
    const bool is_folder =
        options_.format.empty() ? output_path_.ends_with('/') : options_.format == "tudataset";
    const Output output = is_folder ? Output::folder(output_path_) : Output(output_path_, run);
    check(options_, output);

    input_.options.vertex_ids = true;
    const Dataset dataset = read(input_.path, input_.options, run);
    summarize_input(dataset.info(), input_.options, console);

    const Result<Conversion> result = convert(dataset, options_, output, run);
    console.note(fmt::format("Wrote {} as {} to {}{}.", counted(dataset.info().graphs, "graph"),
                             result->format, output.name(),
                             result->keeps_vertex_ids ? ""
                             : result->keeps_graph_ids
                                 ? ", with vertices numbered in their order"
                                 : ", with graphs and vertices numbered in their order"));
    return StopReason::kNone;
  }

 private:
  InputArguments input_;
  ConversionOptions options_;
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace lode::cli
