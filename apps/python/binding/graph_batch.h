#pragma once

#include <lode/dataset.h>
#include <pybind11/pybind11.h>

namespace lode::python {

// Graphs, molecules or SMILES on their way from Python into a Dataset.
struct GraphBatch {
  // Its labels are positions in `texts`. The buffers hold 32-bit numbers: a label for each vertex,
  // and two ends and a label for each edge.
  void add_graph(const pybind11::buffer& labels, const pybind11::buffer& edges,
                 const pybind11::list& texts);
  // Returns false, and adds nothing, if the pickle cannot be decoded. The same holds for one that
  // may need sanitising, unless it `is_sanitised`.
  bool add_pickle(std::string_view pickle, bool is_sanitised);
  // Atoms are (number, charge, is aromatic), and bonds (from, to, RDKit's type).
  void add_molecule(const pybind11::list& atoms, const pybind11::list& bonds);

  GraphList list() const {
    return {1, graphs, ids, classes, smiles, molecules, has_vertex_labels, has_edge_labels};
  }

  std::vector<Graph> graphs;
  std::vector<std::string> ids;
  std::vector<std::string> classes;
  std::vector<std::string> smiles;
  std::vector<Molecule> molecules;
  std::optional<bool> has_vertex_labels;
  std::optional<bool> has_edge_labels;
  std::vector<std::string> known_texts;
};

}  // namespace lode::python
