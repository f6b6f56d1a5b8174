#pragma once

#include "core/io/readers/reading.h"

namespace lode::internal {

// There is one reader for each format that docs/inputs.md lists. They throw InputError.
void read_tve(TextSource& source, Reading& reading);
void read_json_lines(TextSource& source, Reading& reading);
void read_counted_lists(TextSource& source, Reading& reading);
void read_edge_list(TextSource& source, Reading& reading);
void read_matrix_market(TextSource& source, Reading& reading);
void read_metis(TextSource& source, Reading& reading);
void read_graphml(TextSource& source, Reading& reading);
void read_smiles(TextSource& source, Reading& reading);
void read_sdf(TextSource& source, Reading& reading);

// Reads the folder whose path is `reading.name`.
void read_tudataset(Reading& reading);
bool is_part_of_tudataset(const std::string& path);

}  // namespace lode::internal
