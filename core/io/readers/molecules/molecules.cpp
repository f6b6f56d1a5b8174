#include "core/io/readers/molecules/molecules.h"

#include <fmt/format.h>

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

}  // namespace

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

MoleculeAdder::MoleculeAdder(GraphBuilder& builder, const AtomLabels& labels) : builder_(builder) {
  builder.loaded().graphs.are_molecules = true;
  builder.loaded().graphs.atom_labels = labels;
}

void MoleculeAdder::add(const Molecule& molecule, std::uint32_t first_number, std::uint64_t line) {
  for (std::size_t i = 0; i < molecule.atoms.size(); ++i) {
    const auto [label, is_new] = atom_labels_.try_emplace(molecule.atoms[i]);
    if (is_new) {
      label->second =
          builder_.vertex_label(label_of(label->first, builder_.loaded().graphs.atom_labels));
    }
    builder_.add_vertex(label->second, {molecule.positions[i] + first_number, {}}, line);
  }
  for (const Edge& bond : molecule.bonds) {
    std::optional<LabelId>& label = bond_labels_[bond.label];
    if (!label) label = builder_.edge_label(kBondNames[bond.label]);
    builder_.add_edge(bond.from, bond.to, *label, line);
  }
}

void read_molecules(GraphFormat format, const std::function<bool(MoleculeRecord&)>& next,
                    Reading& reading) {
  constexpr std::size_t kBatchRecords = 32;
  const bool is_smiles = format == GraphFormat::kSmiles;
  const Chemistry& chemistry = Chemistry::get();
  GraphBuilder& builder = reading.builder;
  MoleculeAdder adder(builder, reading.options.atom_labels);
  std::uint64_t position = 0;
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
          // A mol block numbers its atoms from 1.
          adder.add(batch.molecules[i], is_smiles ? 0 : 1, record.line);
          builder.end_graph(record.name, record.line, record.graph_class);
        }
      });
  builder.loaded().positions = position;
}

}  // namespace lode::internal
