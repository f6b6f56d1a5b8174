#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/io/readers/reading.h"

namespace lode::internal {

struct MoleculeRecord {
  std::uint64_t line = 0;
  std::string text;  // SMILES, or a mol block.
  std::string name;
  std::string graph_class;
  std::string fault;  // Why the record is invalid, if the reader knows that before it is parsed.
};

// Parses the records on all threads, and adds them in the order of the file. `next` returns false
// at the end. A record without a name is named by its position, in which skipped records count too.
void read_molecules(GraphFormat format, const std::function<bool(MoleculeRecord&)>& next,
                    Reading& reading);

}  // namespace lode::internal
