#include <fmt/format.h>
#include <lode/counting.h>

#include <algorithm>

#include "apps/cli/options/cluster_arguments.h"
#include "apps/cli/options/input_arguments.h"
#include "apps/cli/options/run_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

// Such as "2 templates exactly and 1 template by sampling".
std::string describe_methods(const CountingResult& result) {
  std::vector<std::string> parts;
  for (const auto& [method, words] : {std::pair(CountMethod::kExact, "exactly"),
                                      {CountMethod::kSampling, "by sampling"},
                                      {CountMethod::kColours, "by colour coding"}}) {
    const auto templates =
        static_cast<std::uint64_t>(std::ranges::count(result.counts, method, &Count::method));
    if (templates > 0) parts.push_back(counted(templates, "template") + " " + words);
  }
  return fmt::to_string(fmt::join(parts, " and "));
}

class CountCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"count", "Count the copies of templates in a network, exactly or with an error bar",
            "  lode count contacts.txt --template path:12 --error 1%\n"
            "  lode count contacts.txt --template cycle:3 --per-vertex triangles.csv\n"
            "  lode count proteins.lg --template patterns.txt\n"
            "  lode count contacts.txt --all-trees 7 --json"};
  }

  std::vector<OptionGroup> options() override {
    return {
        {"Counting",
         {text_option("--template", "FILE|KIND:N", template_,
                      "A file of connected graphs, or a path, star, cycle or clique of N vertices"),
          number_option("--all-trees", all_trees_, "Count every tree of N vertices instead"),
          {"--error", "SHARE", "Go on until the interval is this narrow (default: 5%)",
           [this](const std::string& text) { options_.error = parse_share(text); }},
          {"--confidence", "SHARE", "Of the interval (default: 95%)",
           [this](const std::string& text) { options_.confidence = parse_share(text); }},
          choice_option<CountMethod>("--method", options_.method,
                                     {{"auto", CountMethod::kAuto},
                                      {"sampling", CountMethod::kSampling},
                                      {"colours", CountMethod::kColours},
                                      {"exact", CountMethod::kExact}},
                                     "How to count (default: auto, which picks by a short pilot)"),
          number_option("--iterations", options_.iterations, "Use this many colourings instead"),
          number_option("--seed", options_.seed, 0, "One seed gives one answer (default: 1)")}},
        input_.group(),
        {"Output",
         {output_option(output_path_), flag_option("--json", json_, "One object a template"),
          text_option("--per-vertex", "FILE", per_vertex_path_,
                      "Write the copies that hold each vertex, as CSV")}},
        limit_group(search_.options),
        search_.group(),
        cluster_group(input_.options)};
  }

  bool runs_on_ranks() const override { return true; }

  StopReason run(Console& console) override {
    check_arguments();
    const Run run = console.start_run(search_.options);
    const Output output(output_path_, run);
    std::optional<Output> per_vertex;
    if (!per_vertex_path_.empty()) per_vertex.emplace(per_vertex_path_, run);
    search_.open_records(run);

    const Templates templates = all_trees_ ? Templates::all_trees(*all_trees_)
                                           : Templates(template_, input_.companion_options(), run);
    input_.options.setting = Setting::kNetwork;
    input_.options.vertex_ids = options_.per_vertex = per_vertex.has_value();
    const Dataset network = read(input_.path, input_.options, run);
    summarize_input(network.info(), input_.options, console);

    const Result<CountingResult> result = count(network, templates, options_, run);
    write_counts(result, json_ ? CountFormat::kJsonLines : CountFormat::kTable, output);
    note_new_name(output, output_path_, console);
    const auto lacks_vertices = [](const Result<Count>& count) {
      return count->per_vertex.empty();
    };
    if (per_vertex &&
        (result->run->complete || std::ranges::none_of(result->counts, lacks_vertices))) {
      write_per_vertex(result, network, *per_vertex);
      note_new_name(*per_vertex, per_vertex_path_, console);
    }
    search_.write_records(run, *result->run);

    console.note(
        fmt::format("Counted {} {}.", describe_methods(*result), describe_cost(*result->run)));
    for (const Message& note : result->notes) console.note(with_flags(note));
    return result->run->stop_reason;
  }

 private:
  void check_arguments() const {
    if (template_.empty() == !all_trees_) {
      refuse_usage("say what to count with one of --template and --all-trees");
    }
    if (template_ == "-" && input_.path == "-") {
      refuse_usage("standard input can be read only once; save the template to a file");
    }
    if (all_trees_ && input_.options.directed) {
      refuse_usage("--all-trees lists undirected trees; leave out --directed");
    }
    check(options_);
  }

  static void note_new_name(const Output& output, const std::string& path, Console& console) {
    if (path == "-" || output.name() == path) return;
    console.note(fmt::format("The partial result is in {}.", output.name()));
  }

  InputArguments input_;
  SearchArguments search_;
  CountingOptions options_;
  std::string template_;
  std::optional<std::uint32_t> all_trees_;
  std::string output_path_ = "-";
  std::string per_vertex_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_count_command() { return std::make_unique<CountCommand>(); }

}  // namespace lode::cli
