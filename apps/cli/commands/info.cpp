#include <fmt/format.h>
#include <lode/dataset.h>

#include <algorithm>

#include "apps/cli/options/input_arguments.h"
#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

std::string to_text(const Overview::Range& range) {
  return fmt::format("{} to {}, mean {:.1f}", range.least, range.most, range.mean);
}

// In quotes if it could otherwise not be told from its neighbours.
std::string to_word(const std::string& label) {
  const auto is_blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
  const bool is_plain = !label.empty() && label[0] != '"' && std::ranges::none_of(label, is_blank);
  return is_plain ? label : fmt::format("{:?}", label);
}

std::string to_text(const std::vector<Overview::Tally>& labels) {
  constexpr std::size_t kShown = 8;
  std::string text = std::to_string(labels.size());
  for (std::size_t i = 0; i < labels.size() && i < kShown; ++i) {
    text += fmt::format("{} {} ({})", i == 0 ? "; commonest:" : ",", to_word(labels[i].text),
                        labels[i].count);
  }
  return text;
}

std::string to_table(const DatasetInfo& info, const Overview& overview) {
  std::string text;
  const auto row = [&](std::string_view name, const auto& value) {
    text += fmt::format("{:<18}{}\n", name, value);
  };
  row("format", info.format);
  row("setting", name_of(info.setting));
  row("direction", info.directed ? "directed" : "undirected");
  row("graphs", info.graphs);
  row("vertices", info.vertices);
  row("edges", info.edges);
  if (info.graphs > 1) {
    row("vertices a graph", to_text(overview.vertices));
    row("edges a graph", to_text(overview.edges));
  }
  row("degrees", to_text(overview.degrees));
  row("vertex labels", to_text(overview.vertex_labels));
  row("edge labels", to_text(overview.edge_labels));
  if (!overview.classes.empty()) row("classes", to_text(overview.classes));
  row("repeated edges", info.repeated_edges);
  row("parallel edges", info.parallel_edges + info.kept_parallel_edges);
  row("self-loops", info.self_loops + info.kept_self_loops);
  if (info.skipped_records > 0) row("skipped records", info.skipped_records);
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
    return {input_.group(), {"Options", {output_option(output_path_), threads_option(threads_)}}};
  }

  StopReason run(Console& console) override {
    const Run run = console.start_run(threads_);
    const Output output(output_path_, run);
    const Dataset dataset = read(input_.path, input_.options, run);
    output.write(to_table(dataset.info(), *describe(dataset)));
    output.commit();
    return StopReason::kNone;
  }

 private:
  InputArguments input_;
  std::string output_path_ = "-";
  unsigned threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace lode::cli
