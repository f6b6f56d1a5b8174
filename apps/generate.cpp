#include <fmt/core.h>

#include <atomic>
#include <optional>

#include "apps/command.h"
#include "apps/input.h"
#include "core/io/output_file.h"
#include "core/io/tve_writer.h"

namespace lode {
namespace {

constexpr std::uint32_t kLargestGraph = 10'000'000;
constexpr std::uint32_t kLargestPattern = 1000;
constexpr std::uint32_t kLargestPool = 1'000'000;

class GenerateCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"generate", "Write a seeded synthetic database with planted patterns",
            "  lode generate --graphs 100000 -o t100k.txt\n"
            "  lode generate --graphs 500 --vertex-alphabet 8 --planted planted.txt | lode mine - "
            "-s 5%"};
  }

  std::vector<OptionGroup> options() override {
    const auto with_default = [](std::string_view help, auto value) {
      return fmt::format("{} (default: {})", help, value);
    };
    return {
        {"Database",
         {number_option("--graphs", graphs_, 1, with_default("Graphs", graphs_), kMostIds),
          number_option("--edges", model_.mean_edges, 1,
                        with_default("Mean edges of a graph", model_.mean_edges), kLargestGraph),
          number_option("--patterns", model_.patterns, 1,
                        with_default("Patterns in the pool", model_.patterns), kLargestPool),
          number_option("--pattern-edges", model_.mean_pattern_edges, 1,
                        with_default("Mean edges of a pattern", model_.mean_pattern_edges),
                        kLargestPattern),
          number_option("--vertex-alphabet", model_.vertex_alphabet, 1,
                        with_default("Vertex labels", model_.vertex_alphabet)),
          number_option("--edge-alphabet", model_.edge_alphabet, 1,
                        with_default("Edge labels", model_.edge_alphabet)),
          number_option("--seed", model_.seed, 0,
                        with_default("One seed gives one file", model_.seed))}},
        {"Options",
         {output_.option(),
          text_option("--planted", "FILE", planted_path_, "Also write the pool of patterns"),
          threads_.option()}}};
  }

  ExitStatus run(Console& console) override {
    refuse_same_files({output_.path, planted_path_});
    OutputFile output(output_.path);
    std::optional<OutputFile> planted;
    if (!planted_path_.empty()) planted.emplace(planted_path_);
    const PlantedDatabase database(model_);
    const Parallel parallel{threads_.count(), console.stop_token()};

    std::atomic<std::uint64_t> made = 0;
    if (output.is_terminal()) console.hide_progress();
    {
      const Console::Activity activity(console, [&] {
        return fmt::format("generating: {} of {} graphs", made.load(), graphs_);
      });
      write_tve(
          graphs_, model_.mean_edges,
          [&](std::uint64_t i) {
            ++made;
            return database.graph(i);
          },
          output, parallel);
    }
    if (planted) {
      write_tve(
          model_.patterns, model_.mean_pattern_edges,
          [&](std::uint64_t i) { return database.patterns()[i]; }, *planted, parallel);
      planted->commit();
    }
    output.commit();
    console.note(fmt::format("Wrote {} to {} in {:.2f} s.", counted(graphs_, "graph"),
                             output.name(), console.seconds()));
    return kComplete;
  }

 private:
  std::uint64_t graphs_ = 1000;
  PlantedOptions model_;
  OutputArgument output_;
  std::string planted_path_;
  ThreadsArgument threads_;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace lode
