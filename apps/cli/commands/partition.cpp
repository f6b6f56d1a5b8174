#include <fmt/format.h>
#include <lode/tools.h>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

class PartitionCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"partition", "Cut a network into parts, for --partition-file",
            "  lode partition huge.lg --partitions 64 -o huge.part\n"
            "  mpiexec -n 64 lode mine huge.lg -s 0.7% --partition-file huge.part"};
  }

  std::vector<OptionGroup> options() override {
    return {{"Options",
             {required(number_option("-k,--partitions", options_.partitions, 0,
                                     "Required. The number of parts")),
              choice_option<PartitionMethod>(
                  "--method", options_.method,
                  {{"metis", PartitionMethod::kMetis}, {"streaming", PartitionMethod::kStreaming}},
                  "Default: metis if the network fits in memory"),
              output_option(output_path_), threads_option(threads_)}},
            input_.group()};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(threads_);
    const Output output(output_path_, run);
    const Result<Partitioning> result =
        partition(input_.path, input_.options, options_, output, run);
    summarize_input(*result->input, input_.options, console);
    console.note(fmt::format(
        "Wrote {} by {} to {} in {:.2f} s: {} of {} are cut, and the largest part has {}.",
        counted(options_.partitions, "part"),
        result->method == PartitionMethod::kMetis ? "METIS" : "streaming", output.name(),
        run.seconds(), result->cut_edges, counted(result->edges, "edge"),
        counted(result->largest_part, "vertex", "vertices")));
    return StopReason::kNone;
  }

 private:
  InputArguments input_;
  PartitioningOptions options_;
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_partition_command() { return std::make_unique<PartitionCommand>(); }

}  // namespace lode::cli
