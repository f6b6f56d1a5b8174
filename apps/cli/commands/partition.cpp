#include <fmt/format.h>

#include "apps/cli/command.h"
#include "apps/cli/terminal/input.h"
#include "apps/cli/terminal/ranks.h"
#include "core/base/error.h"
#include "core/graph/partition/partitioners.h"
#include "core/io/partition_file.h"
#include "core/io/readers/rereading.h"
#include "core/io/streams/output_file.h"

namespace lode::internal {
namespace {

class PartitionCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"partition", "Cut a network into parts, for --partition-file",
            "  lode partition huge.lg --partitions 64 -o huge.part\n"
            "  mpiexec -n 64 lode mine huge.lg -s 0.7% --partition-file huge.part"};
  }

  std::vector<OptionGroup> options() override {
    Option parts =
        number_option("-k,--partitions", parts_, 1, "Required. The number of parts", kMostParts);
    parts.required = true;
    return {{"Options",
             {parts,
              choice_option<bool>("--method", uses_metis_, {{"metis", true}, {"streaming", false}},
                                  "Default: metis if the network fits in memory"),
              output_.option(), threads_.option()}},
            input_.group()};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    input_.refuse_overwriting({output_.path});
    OutputFile output(output_.path);
    const Parallel parallel{threads_.count(ranks), console.stop_token()};

    // A pipe can be read only once, and a small file is quicker from memory.
    constexpr std::uint64_t kMemoryPerTextByte = 8;
    const bool holds_input =
        estimate_text_bytes(input_.path).value_or(0) < ranks.memory_bytes() / kMemoryPerTextByte;
    LoadFilter nothing;
    InputArguments first_pass = input_;
    if (!holds_input) first_pass.options.graph.filter = &nothing;
    const LoadedGraphs loaded = read_input(first_pass, parallel, console);
    summarize_input(loaded, input_, "network", console);
    if (loaded.vertices > kMostIds) {
      throw InputError(
          input_.path,
          fmt::format("it has over {} vertices, which is the limit; split it", kMostIds));
    }
    const EdgeStream source = holds_input ? edges_of(loaded.graphs)
                                          : edges_in_file(input_.path, input_.options, parallel);
    const EdgeStream edges = [&](const EdgeVisitor& visit) {
      parallel.check_stop();
      source(visit);
    };

    const Console::Activity activity(console, [] { return "partitioning"; });
    const bool uses_metis =
        uses_metis_.value_or(suits_metis(loaded.vertices, loaded.edges(), ranks.memory_bytes()));
    const Partition partition =
        (uses_metis ? partition_by_metis : partition_by_streaming)(loaded.vertices, edges, parts_);
    const PartitionQuality quality = quality_of(partition, edges);
    write_partition(partition, output);
    output.commit();
    console.note(fmt::format(
        "Wrote {} by {} to {} in {:.2f} s: {} of {} are cut, and the largest part has {}.",
        counted(parts_, "part"), uses_metis ? "METIS" : "streaming", output.name(),
        console.seconds(), quality.cut_edges, counted(quality.edges, "edge"),
        counted(quality.largest_part, "vertex", "vertices")));
    return Outcome::kWhole;
  }

 private:
  InputArguments input_;
  OutputArgument output_;
  ThreadsArgument threads_;
  PartId parts_ = 1;
  std::optional<bool> uses_metis_;
};

}  // namespace

std::unique_ptr<Command> make_partition_command() { return std::make_unique<PartitionCommand>(); }

}  // namespace lode::internal
