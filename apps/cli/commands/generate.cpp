#include <fmt/core.h>

#include <charconv>
#include <optional>

#include "apps/cli/command.h"
#include "apps/cli/terminal/input.h"
#include "core/base/error.h"
#include "core/graph/generators/planted_database.h"
#include "core/graph/generators/random_networks.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/tve_writer.h"

namespace lode::internal {
namespace {

constexpr std::uint32_t kLargestGraph = 10'000'000;
constexpr std::uint32_t kLargestPattern = 1000;
constexpr std::uint32_t kLargestPool = 1'000'000;

// Bits, so that an option can name the models that it applies to.
enum Model : unsigned { kDatabase = 1, kUniform = 2, kPowerLaw = 4, kGeometric = 8, kCopies = 16 };
constexpr unsigned kRandomNetworks = kUniform | kPowerLaw | kGeometric;

double parse_exponent(const std::string& text) {
  const auto [exponent, rest] = parse_quantity(text);
  if (!rest.empty() || !(exponent >= 2.05 && exponent <= 10)) {
    throw UsageError(quoted_excerpt(text) + " is not allowed; give a number from 2.05 to 10");
  }
  return exponent;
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
    OptionGroup copies = input_.group();
    copies.title = "Copies";
    // Each edge keeps its direction, so that the copies can be mined either way.
    input_.options.graph.directed = true;
    std::erase_if(copies.options,
                  [](const Option& option) { return option.names == "--directed"; });
    copies.options[0] = text_option("--of", "FILE", input_.path, "The graph to copy");
    copies.options.insert(
        copies.options.begin() + 1,
        {number_option("--copies", copies_, 1, "Default: 2", kMostIds),
         flag_option("--joined", joined_, "Add edges that chain all components together")});
    return {
        {"Model",
         {choice_option<Model>("MODEL", model_,
                               {{"database", kDatabase},
                                {"gnm", kUniform},
                                {"power-law", kPowerLaw},
                                {"geometric", kGeometric},
                                {"copies", kCopies}},
                               "database (the default), gnm, power-law, geometric or copies")}},
        only_for(
            kDatabase | kRandomNetworks,
            {"Random models",
             {number_option("--edges", edges_, 1,
                            "Mean of a database graph (default: 20), or of a network (4 a vertex)",
                            kMostIds),
              number_option("--vertex-alphabet", vertex_alphabet_, 1,
                            "Vertex labels (default: 1000, or 10 in a network)"),
              number_option("--edge-alphabet", edge_alphabet_, 1,
                            "Edge labels (default: 50, or 1 in a network)"),
              number_option("--seed", seed_, 0, "One seed gives one file (default: 1)")}}),
        only_for(kDatabase,
                 {"Database",
                  {number_option("--graphs", graphs_, 1, "Default: 1000", kMostIds),
                   number_option("--patterns", database_.patterns, 1,
                                 "Patterns in the pool (default: 200)", kLargestPool),
                   number_option("--pattern-edges", database_.mean_pattern_edges, 1,
                                 "Their mean edges (default: 6)", kLargestPattern),
                   text_option("--planted", "FILE", planted_path_, "Also write the pool")}}),
        only_for(kRandomNetworks,
                 {"Networks",
                  {number_option("--vertices", network_.vertices, 2, "Default: 10000", kMostIds)}}),
        only_for(
            kPowerLaw,
            {"Networks",
             {{"--exponent", "X", "Of a power law's degrees (default: 2.5)",
               [this](const std::string& text) { network_.exponent = parse_exponent(text); }}}}),
        only_for(kCopies, copies),
        {"Options", {output_.option(), threads_.option()}}};
  }

  Outcome run(Console& console, Ranks& ranks) override {
    for (const auto& [name, models] : given_) {
      if ((models & model_) == 0) {
        throw UsageError(name + " does not apply to this model; see 'lode generate --help'");
      }
    }
    input_.refuse_overwriting({output_.path, planted_path_});
    OutputFile output(output_.path);
    const Parallel parallel{threads_.count(ranks), console.stop_token()};
    if (output.is_terminal()) console.hide_progress();
    std::string made;
    if (model_ == kCopies) {
      made = make_copies(output, parallel, console);
    } else {
      const Console::Activity activity(console, [] { return "generating"; });
      made = model_ == kDatabase ? make_database(output, parallel) : make_network(output, parallel);
    }
    output.commit();
    console.note(
        fmt::format("Wrote {} to {} in {:.2f} s.", made, output.name(), console.seconds()));
    return Outcome::kWhole;
  }

 private:
  OptionGroup only_for(unsigned models, OptionGroup group) {
    for (Option& option : group.options) {
      option.set = [this, models, name = option.names, set = option.set](const std::string& text) {
        set(text);
        given_.emplace_back(name, models);
      };
    }
    return group;
  }

  template <class Options>
  Options with_labels_and_seed(Options options) const {
    if (vertex_alphabet_ != 0) options.vertex_alphabet = vertex_alphabet_;
    if (edge_alphabet_ != 0) options.edge_alphabet = edge_alphabet_;
    options.seed = seed_;
    return options;
  }

  std::string make_database(Output& output, const Parallel& parallel) const {
    if (edges_ > kLargestGraph) {
      throw UsageError(
          fmt::format("a database's graphs have at most {} edges; lower --edges", kLargestGraph));
    }
    PlantedOptions options = with_labels_and_seed(database_);
    if (edges_ != 0) options.mean_edges = edges_;
    std::optional<OutputFile> planted;
    if (!planted_path_.empty()) planted.emplace(planted_path_);
    const PlantedDatabase database(options);
    write_database(
        graphs_, options.mean_edges, [&](std::uint64_t i) { return database.graph(i); }, output,
        parallel);
    if (planted) {
      write_database(
          options.patterns, options.mean_pattern_edges,
          [&](std::uint64_t i) { return database.patterns()[i]; }, *planted, parallel);
      planted->commit();
    }
    return counted(graphs_, "graph");
  }

  std::string make_network(Output& output, const Parallel& parallel) const {
    NetworkOptions options = with_labels_and_seed(network_);
    options.edges = edges_ != 0 ? edges_ : std::uint64_t{4} * options.vertices;
    const auto make = model_ == kUniform    ? uniform_network
                      : model_ == kPowerLaw ? power_law_network
                                            : geometric_network;
    const PlainGraph graph = make(options, parallel);
    write_network(graph, output, parallel);
    return describe(graph.labels.size(), graph.edges.size());
  }

  std::string make_copies(Output& output, const Parallel& parallel, Console& console) const {
    if (input_.path.empty()) throw UsageError("there is no graph to copy; name its file with --of");
    const LoadedGraphs loaded = read_input(input_, parallel, console);
    summarize_input(loaded, input_, "network", console);
    const GraphSet& graphs = loaded.graphs;
    if (std::max(graphs.labels.size(), graphs.edges.size()) > kMostIds / copies_) {
      throw UsageError(fmt::format(
          "the copies would have over {} vertices or edges, which is the limit; make fewer",
          kMostIds));
    }
    const Console::Activity activity(console, [] { return "copying"; });
    write_copies(graphs, copies_, joined_, output, parallel);
    return describe(copies_ * graphs.labels.size(), copies_ * graphs.edges.size()) +
           (joined_ ? ", and those that join it," : "");
  }

  static std::string describe(std::uint64_t vertices, std::uint64_t edges) {
    return fmt::format("a network of {} and {}", counted(vertices, "vertex", "vertices"),
                       counted(edges, "edge"));
  }

  Model model_ = kDatabase;
  std::vector<std::pair<std::string, unsigned>> given_;
  // 0 leaves these three to the model.
  std::uint32_t edges_ = 0;
  std::uint32_t vertex_alphabet_ = 0;
  std::uint32_t edge_alphabet_ = 0;
  std::uint64_t seed_ = 1;
  std::uint64_t graphs_ = 1000;
  PlantedOptions database_;
  std::string planted_path_;
  NetworkOptions network_;
  InputArguments input_;
  std::uint64_t copies_ = 2;
  bool joined_ = false;
  OutputArgument output_;
  ThreadsArgument threads_;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace lode::internal
