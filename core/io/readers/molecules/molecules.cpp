#include "core/io/readers/molecules/molecules.h"

#include <fmt/format.h>

#include <map>

#include "core/io/chemistry/chemistry.h"
#include "core/io/streams/encoding.h"

namespace lode::internal {
namespace {

// RDKit's ring perception takes very long on huge records, and cannot be stopped.
constexpr std::size_t kLongestSmiles = 20'000;
constexpr std::size_t kLongestMolBlock = 2'000'000;

struct MoleculeBatch {
  std::vector<MoleculeRecord> records;
  std::vector<Molecule> molecules;
};

// RDKit would stop at such a character without an error, and give the molecule before it.
std::string fault_in_characters(std::string_view smiles) {
  const std::string_view atoms = smiles.substr(0, smiles.find(" |"));
  const auto* const odd = std::ranges::find_if(
      atoms, [](char c) { return is_blank(c) || static_cast<unsigned char>(c) > '~'; });
  if (odd == atoms.end()) return {};
  return fmt::format("{} holds the character U+{:04X}, which no SMILES has; remove it",
                     quoted_excerpt(smiles), first_code_point({odd, atoms.end()}));
}

Molecule parse_record(MoleculeRecord& record, bool is_smiles, const Chemistry& chemistry) {
  if (const std::size_t most = is_smiles ? kLongestSmiles : kLongestMolBlock;
      record.text.size() > most) {
    record.fault =
        fmt::format("the molecule is longer than {} bytes, which is the limit; remove it", most);
  }
  if (is_smiles && record.fault.empty()) record.fault = fault_in_characters(record.text);
  if (!record.fault.empty() || record.text.empty()) return {};
  Molecule molecule =
      is_smiles ? chemistry.parse_smiles(record.text) : chemistry.parse_mol_block(record.text);
  if (molecule.fault.empty()) return molecule;
  std::string cause(trimmed(molecule.fault));
  std::ranges::replace_if(cause, is_blank, ' ');
  record.fault =
      fmt::format("RDKit rejects {} ({}); mend it",
                  is_smiles ? quoted_excerpt(record.text) : "the molecule that starts here", cause);
  return {};
}

}  // namespace

void read_molecules(GraphFormat format, const std::function<bool(MoleculeRecord&)>& next,
                    Reading& reading) {
  constexpr std::size_t kBatchRecords = 32;
  const bool is_smiles = format == GraphFormat::kSmiles;
  const Chemistry& chemistry = Chemistry::get();
  GraphBuilder& builder = reading.builder;
  builder.loaded().graphs.are_molecules = true;
  std::uint64_t position = 0;
  builder.loaded().graphs.atom_labels = reading.options.atom_labels;
  // The labels' ids, by atom and by bond type. They spare the serial stage its look-ups.
  std::map<Atom, LabelId> atom_labels;
  std::array<std::optional<LabelId>, kBondNames.size()> bond_labels;
  const auto atom_label = [&](const Atom& atom) {
    const auto [place, is_new] = atom_labels.try_emplace(atom);
    if (is_new) place->second = builder.vertex_label(label_of(atom, reading.options.atom_labels));
    return place->second;
  };
  const auto bond_label = [&](std::uint32_t type) {
    std::optional<LabelId>& label = bond_labels[type];
    return label ? *label : label.emplace(builder.edge_label(kBondNames[type]));
  };
  reading.in_blocks<MoleculeBatch>(
      [&](MoleculeBatch& batch) {
        batch.records.clear();
        for (MoleculeRecord record; batch.records.size() < kBatchRecords && next(record);
             record = {}) {
          if (record.name.empty()) record.name = builder.name_for_position(position);
          ++position;
          batch.records.push_back(std::move(record));
        }
        return !batch.records.empty();
      },
      [&](MoleculeBatch& batch) {
        batch.molecules.clear();
        for (MoleculeRecord& record : batch.records) {
          batch.molecules.push_back(parse_record(record, is_smiles, chemistry));
        }
      },
      [&](const MoleculeBatch& batch) {
        for (std::size_t i = 0; i < batch.records.size(); ++i) {
          const MoleculeRecord& record = batch.records[i];
          if (!record.fault.empty()) {
            reading.reject(record.line, record.fault);
            continue;
          }
          if (record.text.empty()) {
            reading.skip(record.line, "this row has no SMILES");
            continue;
          }
          const Molecule& molecule = batch.molecules[i];
          for (std::size_t atom = 0; atom < molecule.positions.size(); ++atom) {
            // A mol block numbers its atoms from 1.
            builder.add_vertex(atom_label(molecule.atoms[atom]),
                               {molecule.positions[atom] + (is_smiles ? 0 : 1), {}}, record.line);
          }
          for (const Edge& bond : molecule.bonds) {
            builder.add_edge(bond.from, bond.to, bond_label(bond.label), record.line);
          }
          builder.end_graph(record.name, record.line, record.graph_class);
        }
      });
  builder.loaded().positions = position;
}

}  // namespace lode::internal
