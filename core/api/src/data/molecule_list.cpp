#include "core/api/src/data/molecule_list.h"

#include <fmt/format.h>

#include "core/base/words.h"
#include "core/io/readers/molecules/molecules.h"

namespace lode::internal {
namespace {

Molecule without_hydrogens(const lode::Molecule& whole, std::string& fault) {
  constexpr std::uint32_t kLastElement = 118;
  constexpr VertexId kHydrogen = UINT32_MAX;
  Molecule molecule;
  std::vector<VertexId> vertex_of;
  for (const auto& [number, charge, is_aromatic] : whole.atoms) {
    if (number > kLastElement) {
      fault = fmt::format("there is no element {}; give an atomic number", number);
    }
    vertex_of.push_back(number == 1 ? kHydrogen : static_cast<VertexId>(molecule.atoms.size()));
    if (number == 1) continue;
    molecule.atoms.push_back({number, charge, is_aromatic});
    molecule.positions.push_back(static_cast<VertexId>(vertex_of.size() - 1));
  }
  for (const auto& [from, to, type] : whole.bonds) {
    if (std::max(from, to) >= vertex_of.size() || static_cast<LabelId>(type) >= kBondNames.size()) {
      fault = "a bond has no type or does not join two of its atoms; number those from 0";
    } else if (vertex_of[from] != kHydrogen && vertex_of[to] != kHydrogen) {
      molecule.bonds.push_back({vertex_of[from], vertex_of[to], static_cast<LabelId>(type)});
    }
  }
  return molecule;
}

Molecule molecule_at(const GraphList& list, std::size_t position, std::string& fault) {
  if (list.smiles.empty()) return without_hydrogens(list.molecules[position], fault);
  MoleculeRecord record{.text = std::string(trimmed(list.smiles[position]))};
  Molecule molecule = parse_record(record, true, Chemistry::get());
  fault = record.text.empty() ? "its SMILES is empty; give one" : record.fault;
  return molecule;
}

}  // namespace

LoadedGraphs copy_molecules(const GraphList& list, const InputOptions& options, const Job& job) {
  if (options.graph.directed) {
    throw UsageError("these are molecules, whose bonds have no direction; leave out " +
                     option_name("directed"));
  }
  constexpr std::size_t kMoleculesAtOnce = 1 << 14;
  const std::size_t count = std::max(list.smiles.size(), list.molecules.size());
  GraphBuilder builder("the graphs", options.graph);
  MoleculeAdder adder(builder, options.atom_labels);
  for (std::size_t first = 0; first < count; first += kMoleculesAtOnce) {
    std::vector<Molecule> batch(std::min(kMoleculesAtOnce, count - first));
    job.parallel().for_ranges(batch.size(), 32, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        std::string fault;
        batch[i] = molecule_at(list, first + i, fault);
        batch[i].fault = std::move(fault);
      }
    });
    for (std::size_t position = first; const Molecule& molecule : batch) {
      const std::string id = list.ids.empty() ? std::to_string(position) : list.ids[position];
      if (molecule.fault.empty()) {
        adder.add(molecule, 0, position);
        builder.end_graph(id, position,
                          list.classes.empty() ? std::string_view() : list.classes[position]);
      } else if (options.skip_invalid) {
        ++builder.loaded().skipped;
      } else {
        throw InputError(fmt::format("graph {}: {}, or give {}", id, molecule.fault,
                                     option_name("skip_invalid")));
      }
      ++position;
    }
  }
  LoadedGraphs loaded = std::move(builder).finish(job.parallel());
  loaded.format = "molecules in memory";
  if (loaded.skipped > 0) job.warn("skipped " + counted(loaded.skipped, "invalid molecule"));
  return loaded;
}

}  // namespace lode::internal
