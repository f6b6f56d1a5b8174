#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/cli/command.h"
#include "apps/cli/options/limits.h"
#include "apps/cli/options/runtime_arguments.h"
#include "apps/cli/terminal/count_output.h"
#include "apps/cli/terminal/figures.h"
#include "apps/cli/terminal/input.h"
#include "apps/cli/terminal/mining_summary.h"
#include "core/base/error.h"
#include "core/cluster/trees/tree_sharing.h"

namespace lode::internal {
namespace {

double parse_share(const std::string& text) {
  const auto [number, unit] = parse_quantity(text);
  const double share = unit == "%" ? number / 100 : number;
  if ((unit != "%" && !unit.empty()) || !(share > 0 && share < 1)) {
    throw UsageError(quoted_excerpt(text) +
                     " is not allowed; give a share between 0 and 100%, such as 5% or 0.05");
  }
  return share;
}

std::string spell_edges(const PlainGraph& tree) {
  std::string text;
  for (const Edge& edge : tree.edges) {
    text += fmt::format("{}{}-{}", text.empty() ? "" : " ", edge.from, edge.to);
  }
  return text;
}

std::string describe_progress(const CountProgress& progress) {
  const double error = progress.error;
  return fmt::format("counting: colouring {} of {}{}", progress.colourings.load(),
                     progress.planned.load(),
                     error > 0 ? fmt::format(", error {:.2g}%", 100 * error) : "");
}

void commit(OutputFile& file, bool is_whole, Console& console) {
  const std::string name = commit_result(file, is_whole, console);
  if (name != file.name()) console.note(fmt::format("The partial result is in {}.", name));
}

class CountCommand : public Command {
 public:
  CommandHelp help() const override {
    return {
        "count", "Estimate the copies of a tree in a network, with an error bar",
        "  lode count contacts.txt --template path:12 --error 1%\n"
        "  lode count proteins.lg --template motif.lg --iterations 100 --per-vertex copies.csv\n"
        "  lode count contacts.txt --all-trees 7 --json"};
  }

  std::vector<OptionGroup> options() override {
    return {{"Counting",
             {text_option("--template", "FILE|path:N|star:N", template_,
                          "The tree; N is its number of vertices"),
              number_option("--all-trees", all_trees_, 2, "Count every tree of N vertices instead",
                            kLargestOfAllTrees),
              {"--error", "SHARE", "Go on until the interval is this narrow (default: 5%)",
               [this](const std::string& text) { error_ = parse_share(text); }},
              {"--confidence", "SHARE", "Of the interval (default: 95%)",
               [this](const std::string& text) { query_.confidence = parse_share(text); }},
              {"--iterations", "N", "Use this many colourings instead",
               [this](const std::string& text) {
                 query_.iterations = parse_number(text, 1, INT64_MAX);
               }},
              number_option("--seed", query_.seed, 0, "One seed gives one answer (default: 1)")}},
            input_.group(),
            {"Output",
             {output_.option(), flag_option("--json", json_, "One object a template"),
              text_option("--per-vertex", "FILE", by_vertex_path_,
                          "Write the copies that hold each vertex, as CSV")}},
            limits_.group(),
            runtime_.group(),
            spread_.network_group()};
  }

  bool spreads() const override { return true; }

  Outcome run(Console& console, Ranks& ranks) override {
    check_arguments(ranks);
    std::optional<OutputFile> output;
    std::optional<OutputFile> by_vertex;
    if (ranks.is_root()) output.emplace(output_.path);
    if (ranks.is_root() && query_.by_vertex) by_vertex.emplace(by_vertex_path_);
    LimitWatch watch(limits_, console, ranks);
    RunRecords records(runtime_, console, ranks, watch);
    const Templates templates = choose_templates(records.options(), console);

    PhaseStats phase_stats(ranks.cluster());
    const DistributedContext spread{ranks.cluster(), spread_.options(), phase_stats};
    input_.options.graph.keeps_vertex_names = by_vertex.has_value();
    const LocalInput share = read_share(input_, Setting::kNetwork, spread_, spread,
                                        records.options(), console, watch.memory_bytes());
    const double read_seconds = console.seconds();
    check_labels(templates.vertex_labels, share.loaded.graphs.vertex_labels, "vertex", console);
    check_labels(templates.edge_labels, share.loaded.graphs.edge_labels, "edge", console);

    watch.trust_memory();
    query_.memory_bytes = watch.memory_bytes();
    const TreeCounts counts = count(share, templates, records.options(), ranks, console);
    const bool is_whole = counts.run.runtime.complete;
    if (!is_whole && console.stop_reason().value_or(Ending{}).is_error) return Outcome::kPartial;
    if (counts.copies[0].samples() == 0) throw Stopped();
    ClusterStats cluster = is_whole ? total_of(share, spread) : ClusterStats();
    if (!output) return Outcome::kWhole;

    std::vector<std::string> names;
    for (const PlainGraph& tree : templates.trees) {
      names.push_back(all_trees_ == 0 ? template_ : spell_edges(tree));
    }
    const CountResults results{names, templates, query_, counts};
    output->write(json_ ? to_json_lines(results) : to_table(results));
    commit(*output, is_whole, console);
    if (by_vertex && counts.by_vertex.empty() && !is_whole) {
      console.warn(
          "stopped ranks cannot gather their vertices' counts, so --per-vertex wrote nothing");
    } else if (by_vertex) {
      write_by_vertex(results, share.loaded.graphs, *by_vertex);
      commit(*by_vertex, is_whole, console);
    }

    const RunFigures figures{share,
                             counts.run,
                             runtime_,
                             records.options().threads,
                             read_seconds,
                             console.seconds(),
                             spread.cluster.size(),
                             std::move(cluster)};
    records.write_trace(is_whole);
    if (records.wants_stats()) records.write_stats(to_json(figures, counts));
    summarize(figures, counts, templates, console);
    return is_whole ? Outcome::kWhole : Outcome::kPartial;
  }

 private:
  void check_arguments(const Ranks& ranks) {
    if (template_.empty() == (all_trees_ == 0)) {
      throw UsageError("say what to count with one of --template and --all-trees");
    }
    if (error_ && query_.iterations) {
      throw UsageError("--error and --iterations both say when to stop; give one of them");
    }
    if (all_trees_ != 0 && input_.options.graph.directed) {
      throw UsageError("--all-trees lists undirected trees; leave out --directed");
    }
    if (template_ == "-" && (input_.path == "-" || ranks.cluster().size() > 1)) {
      throw UsageError("standard input can be read only once; save the template to a file");
    }
    query_.error = error_.value_or(query_.error);
    query_.by_vertex = !by_vertex_path_.empty();
    for (const std::string& input : {input_.path, template_, spread_.options().partition_path}) {
      refuse_same_files(input,
                        {output_.path, by_vertex_path_, runtime_.stats_path, runtime_.trace_path});
    }
  }

  Templates choose_templates(const RuntimeOptions& runtime, Console& console) const {
    if (all_trees_ != 0) return all_trees(all_trees_);
    const auto size = [&] {
      return parse_number(template_.substr(template_.find(':') + 1), 2, kLargestTemplate);
    };
    if (template_.starts_with("path:")) return path_template(size());
    if (template_.starts_with("star:")) return star_template(size());
    InputArguments file = input_.companion(template_);
    file.options.graph.keeps_vertex_names = true;
    return template_of(read_input(file, {1, runtime.stop}, console), template_);
  }

  static void check_labels(const std::vector<std::string>& texts, const Dictionary& present,
                           std::string_view kind, Console& console) {
    Dictionary wanted;
    for (const std::string& text : texts) wanted.intern(text);
    warn_of_absent_labels(wanted, present, kind, console);
  }

  TreeCounts count(const LocalInput& share, const Templates& templates,
                   const RuntimeOptions& runtime, Ranks& ranks, Console& console) const {
    CountProgress progress;
    const Console::Activity activity(console, [&] { return describe_progress(progress); });
    return count_trees(share.loaded, templates, query_, progress, runtime,
                       *distribute_tree_counting(share, ranks.cluster()));
  }

  static void summarize(const RunFigures& figures, const TreeCounts& counts,
                        const Templates& templates, Console& console) {
    const std::uint64_t colourings = counts.copies[0].samples();
    console.note(fmt::format("Counted {} in {} {}.", counted(counts.copies.size(), "template"),
                             counted(colourings, "colouring"), describe_cost(figures)));
    if (std::ranges::any_of(counts.copies,
                            [](const Estimate& copies) { return copies.mean() == 0; })) {
      const double missed =
          std::pow(1 - colourful_chance(templates.vertices()), static_cast<double>(colourings));
      console.note(
          fmt::format("An estimate of 0 means that no copy was seen. A single one would be missed "
                      "with chance {:.2g}.",
                      missed));
    }
    if (counts.run.runtime.complete) return;
    console.note(console.stop_reason().value_or(Ending{}).cause +
                 ": this is the estimate so far, from a partial run.");
  }

  InputArguments input_;
  OutputArgument output_;
  LimitArguments limits_;
  RuntimeArguments runtime_;
  SpreadArguments spread_;
  CountQuery query_;
  std::string template_;
  std::uint32_t all_trees_ = 0;
  std::optional<double> error_;
  std::string by_vertex_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_count_command() { return std::make_unique<CountCommand>(); }

}  // namespace lode::internal
