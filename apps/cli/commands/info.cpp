#include <fmt/core.h>

#include "apps/cli/command.h"
#include "apps/cli/terminal/input.h"
#include "core/graph/overview.h"
#include "core/io/fields.h"
#include "core/io/streams/output_file.h"

namespace lode::internal {
namespace {

std::string describe(const Variation& variation) {
  return fmt::format("{} to {}, mean {:.1f}", variation.least, variation.most, variation.mean());
}

std::string describe(const std::vector<LabelCount>& labels) {
  constexpr std::size_t kShown = 8;
  std::string text = std::to_string(labels.size());
  for (std::size_t i = 0; i < labels.size() && i < kShown; ++i) {
    text += fmt::format("{} {} ({})", i == 0 ? "; commonest:" : ",", to_field(labels[i].text),
                        labels[i].count);
  }
  return text;
}

std::string describe(const LoadedGraphs& loaded) {
  const GraphSet& graphs = loaded.graphs;
  const Overview overview = overview_of(graphs);
  std::string text;
  const auto row = [&](std::string_view name, const auto& value) {
    text += fmt::format("{:<18}{}\n", name, value);
  };
  row("format", loaded.format);
  row("setting", graphs.size() == 1 ? "network" : "database");
  row("direction", graphs.directed ? "directed" : "undirected");
  row("graphs", graphs.size());
  row("vertices", graphs.labels.size());
  row("edges", graphs.edges.size());
  if (graphs.size() > 1) {
    row("vertices a graph", describe(overview.vertices));
    row("edges a graph", describe(overview.edges));
  }
  row("degrees", describe(overview.degrees));
  row("vertex labels", describe(overview.vertex_labels));
  row("edge labels", describe(overview.edge_labels));
  if (!overview.classes.empty()) row("classes", describe(overview.classes));
  row("repeated edges", loaded.repeated_edges);
  row("parallel edges", loaded.parallel_edges);
  row("self-loops", loaded.self_loops);
  if (loaded.skipped > 0) row("skipped records", loaded.skipped);
  return text;
}

class InfoCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"info",
            "Show what lode reads in a file: sizes, degrees, labels, merged and dropped edges",
            "  lode info molecules.txt\n  lode info citations.lg --directed"};
  }

  std::vector<OptionGroup> options() override {
    return {input_.group(), {"Options", {output_.option(), threads_.option()}}};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    input_.refuse_overwriting({output_.path});
    OutputFile output(output_.path);
    output.write(
        describe(read_input(input_, {threads_.count(ranks), console.stop_token()}, console)));
    output.commit();
    return Outcome::kWhole;
  }

 private:
  InputArguments input_;
  OutputArgument output_;
  ThreadsArgument threads_;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace lode::internal
