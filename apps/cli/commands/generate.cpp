#include <fmt/format.h>
#include <lode/tools.h>

#include <cmath>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

double parse_real(const std::string& text) {
  const auto [number, rest] = parse_quantity(text);
  if (!rest.empty() || std::isnan(number)) {
    refuse_usage(quote_in_message(text) + " is not allowed; give a number");
  }
  return number;
}

class GenerateCommand : public Command {
 public:
  CommandHelp help() const override {
    return {
        "generate", "Write a seeded synthetic database or network",
        "  lode generate --graphs 100000 -o t100k.txt\n"
        "  lode generate --graphs 500 --vertex-alphabet 8 --planted pool.txt | lode mine - -s 5%\n"
        "  lode generate power-law --vertices 1000000 --edges 5000000 -o social.lg\n"
        "  lode generate copies --of proteins.lg --copies 50 -o large.lg"};
  }

  std::vector<OptionGroup> options() override {
    return {
        {"Model",
         {choice_option<Model>("MODEL", options_.model,
                               {{"database", Model::kDatabase},
                                {"gnm", Model::kGnm},
                                {"power-law", Model::kPowerLaw},
                                {"geometric", Model::kGeometric},
                                {"copies", Model::kCopies}},
                               "database (the default), gnm, power-law, geometric or copies")}},
        {"Random models",
         {number_option("--edges", options_.edges,
                        "Mean of a database graph (default: 20), or of a network (4 a vertex)"),
          number_option("--vertex-alphabet", options_.vertex_alphabet,
                        "Vertex labels (default: 1000, or 10 in a network)"),
          number_option("--edge-alphabet", options_.edge_alphabet,
                        "Edge labels (default: 50, or 1 in a network)"),
          number_option("--seed", options_.seed, "One seed gives one file (default: 1)")}},
        {"Database",
         {number_option("--graphs", options_.graphs, "Default: 1000"),
          number_option("--patterns", options_.patterns, "Patterns in the pool (default: 200)"),
          number_option("--pattern-edges", options_.pattern_edges, "Their mean edges (default: 6)"),
          text_option("--planted", "FILE", options_.planted, "Also write the pool")}},
        {"Networks",
         {number_option("--vertices", options_.vertices, "Default: 10000"),
          {"--exponent", "X", "Of a power law's degrees (default: 2.5)",
           [this](const std::string& text) { options_.exponent = parse_real(text); }}}},
        copies_group(),
        {"Options", {output_option(output_path_), threads_option(threads_)}}};
  }

  StopReason run(Console& console) override {
    if (options_.model != Model::kCopies && !reading_flag_.empty()) {
      refuse_usage(reading_flag_ + " does not apply to this model; leave it out");
    }
    const Run run = console.start_run(threads_);
    const Output output(output_path_, run);
    if (output.is_terminal()) console.hide_progress();
    if (!input_.path.empty()) {
      // Each edge keeps its direction, so that the copies can be mined either way.
      input_.options.directed = true;
      input_.options.setting = Setting::kNetwork;
      options_.of = read(input_.path, input_.options, run);
      summarize_input(options_.of->info(), input_.options, console);
    }
    const Result<Generated> made = generate(options_, output, run);
    const std::string what =
        options_.model == Model::kDatabase
            ? counted(made->graphs, "graph")
            : fmt::format("a network of {} and {}{}", counted(made->vertices, "vertex", "vertices"),
                          counted(made->edges, "edge"),
                          options_.joined ? ", and those that join it," : "");
    console.note(fmt::format("Wrote {} to {} in {:.2f} s.", what, output.name(), run.seconds()));
    return StopReason::kNone;
  }

 private:
  OptionGroup copies_group() {
    OptionGroup group{"Copies", input_.group().options};
    std::erase_if(group.options, [](const Option& option) { return option.names == "--directed"; });
    group.options[0] = text_option("--of", "FILE", input_.path, "The graph to copy");
    for (Option& option : group.options) {
      option.set = [this, flag = option.names, set = option.set](const std::string& text) {
        set(text);
        reading_flag_ = flag;
      };
    }
    group.options.insert(
        group.options.begin() + 1,
        {number_option("--copies", options_.copies, "Default: 2"),
         flag_option("--joined", options_.joined, "Add edges that chain all components together")});
    return group;
  }

  GeneratingOptions options_;
  InputArguments input_;
  std::string reading_flag_;  // One of the input's that was given.
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace lode::cli
