#pragma once

#include "core/io/readers/reading.h"
#include "core/io/streams/folder.h"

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
void read_gml(TextSource& source, Reading& reading);
void read_pajek(TextSource& source, Reading& reading);
void read_gexf(TextSource& source, Reading& reading);
void read_sif(TextSource& source, Reading& reading);
void read_node_link(TextSource& source, Reading& reading);
void read_graph6(TextSource& source, Reading& reading);
void read_dimacs(TextSource& source, Reading& reading);
void read_rdf(TextSource& source, Reading& reading);
void read_adjacency_matrix(TextSource& source, Reading& reading);

// These take the common start of their files' paths within the folder.
void read_tudataset(const Folder& folder, const std::string& stem, Reading& reading);
void read_ogb(const Folder& folder, const std::string& stem, Reading& reading);

}  // namespace lode::internal
