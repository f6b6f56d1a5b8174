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
  std::string fault;  // One that the reader has found already.
};

// Parses the records on all threads, and adds them in order. `next` is false at the end. A record
// without a name gets its position, which counts skipped records too.
void read_molecules(GraphFormat format, const std::function<bool(MoleculeRecord&)>& next,
                    Reading& reading);

}  // namespace lode::internal
