#include "core/api/src/mining/containing.h"

#include <fmt/format.h>
#include <filesystem>

#include "core/api/src/data/read.h"
#include "core/database/match/match.h"
#include "core/io/chemistry/chemistry.h"
#include "core/io/readers/load.h"
#include "core/pattern/coding.h"

namespace lode::internal {
namespace {

Graph graph_of_smiles(const std::string& smiles, const GraphSet& graphs) {
  if (!graphs.are_molecules) {
    refuse_option(
        "containing",
        fmt::format(
            "there is no file {}, and only molecules can be searched for a SMILES; give a file",
            quoted_excerpt(smiles)));
  }
  const bool is_plain = std::ranges::all_of(smiles, [](char c) { return c > ' ' && c <= '~'; });
  const Molecule molecule = is_plain ? Chemistry::get().parse_fragment(smiles) : Molecule{};
  if (molecule.atoms.empty()) {
    refuse_option("containing",
                  quoted_excerpt(smiles) +
                      " is neither a file nor a SMILES with a heavy atom; give one of those");
  }
  Graph graph;
  for (const Atom& atom : molecule.atoms) {
    graph.vertices.push_back(label_of(atom, graphs.atom_labels));
  }
  for (const Edge& bond : molecule.bonds) {
    graph.edges.push_back({bond.from, bond.to, std::string(kBondNames[bond.label])});
  }
  return graph;
}

// It is read as the dataset was, so that their labels can be compared.
LoadedGraphs load_fragment(const LoadedGraphs& input, const MiningOptions& options, Job& job) {
  const GraphOptions reading{.directed = input.graphs.directed,
                             .ignore_vertex_labels = !input.has_vertex_labels,
                             .ignore_edge_labels = !input.has_edge_labels,
                             .keeps_loops = true};
  std::error_code no_file;
  if (!options.containing_graph && std::filesystem::exists(options.containing, no_file)) {
    InputOptions file{.graph = reading};
    // Only the content tells whether it is a molecule, and other formats refuse atom labels.
    if (input.graphs.atom_labels != AtomLabels{} &&
        load_graphs(options.containing, file, job.parallel()).graphs.are_molecules) {
      file.atom_labels = input.graphs.atom_labels;
    }
    return read_alone(options.containing, file, job);
  }
  const Graph graph = options.containing_graph ? *options.containing_graph
                                               : graph_of_smiles(options.containing, input.graphs);
  return copy_graphs({.graphs = {&graph, 1}}, reading, job.parallel());
}

}  // namespace

std::optional<WantedFragment> find_fragment(const DatasetState& dataset, Setting setting,
                                            const MiningOptions& options, Job& job) {
  if (options.containing.empty() && !options.containing_graph) return std::nullopt;
  const GraphSet& graphs = dataset.loaded().graphs;
  const GraphSet wanted = load_fragment(dataset.loaded(), options, job).graphs;
  if (wanted.size() != 1 || !is_connected(wanted.graph(0))) {
    refuse_option("containing", "this is not one connected graph; give just one, in one piece");
  }
  warn_of_absent_labels(wanted.vertex_labels, graphs.vertex_labels, "vertex", job);
  warn_of_absent_labels(wanted.edge_labels, graphs.edge_labels, "edge", job);
  WantedFragment result{{wanted, graphs}, {}};
  if (setting != Setting::kDatabase || dataset.is_split()) return result;
  result.holders.resize(graphs.size());
  match_by_pattern({wanted, options.containing, graphs, job.runtime()},
                   [&](GraphId /*pattern*/, const Match& match) {
                     for (const GraphId graph : match.graphs) result.holders[graph] = true;
                   });
  return result;
}

}  // namespace lode::internal
