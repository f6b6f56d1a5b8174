#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/io/chemistry/chemistry.h"
#include "core/io/readers/reading.h"

namespace lode::internal {

struct MoleculeRecord {
  std::uint64_t line = 0;
  std::string text;  // SMILES, or a mol block.
  std::string name;
  std::string graph_class;
  std::string fault;  // Why the record is invalid, if the reader knows that before it is parsed.
};

// If the record is invalid, this sets its fault. Any thread may call it.
Molecule parse_record(MoleculeRecord& record, bool is_smiles, const Chemistry& chemistry);

// Adds the atoms and bonds of molecules to a builder's current graph.
class MoleculeAdder {
 public:
  MoleculeAdder(GraphBuilder& builder, const AtomLabels& labels);

  // An atom's id is its position plus `first_number`.
  void add(const Molecule& molecule, std::uint32_t first_number, std::uint64_t line);

 private:
  GraphBuilder& builder_;
  // These spare the serial stage of reading its look-ups.
  std::map<Atom, LabelId> atom_labels_;
  std::array<std::optional<LabelId>, kBondNames.size()> bond_labels_;
};

// Parses the records on all threads, and adds them in the order of the file. `next` returns false
// at the end. A record without a name is named by its position, in which skipped records count too.
void read_molecules(GraphFormat format, const std::function<bool(MoleculeRecord&)>& next,
                    Reading& reading);

}  // namespace lode::internal
