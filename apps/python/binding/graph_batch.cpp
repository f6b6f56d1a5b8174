#include "apps/python/binding/graph_batch.h"

#include <pybind11/stl.h>

#include "apps/python/binding/rdkit_pickle.h"

namespace lode::python {
namespace {

std::span<const std::uint32_t> numbers_in(const pybind11::buffer_info& buffer) {
  if (buffer.ndim != 1 || buffer.itemsize != sizeof(std::uint32_t) ||
      (buffer.size > 1 && buffer.strides[0] != buffer.itemsize)) {
    throw pybind11::type_error("a buffer must be one row of 32-bit numbers");
  }
  return {static_cast<const std::uint32_t*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

}  // namespace

void GraphBatch::add_graph(const pybind11::buffer& labels, const pybind11::buffer& edges,
                           const pybind11::list& texts) {
  while (known_texts.size() < texts.size()) {
    known_texts.push_back(texts[known_texts.size()].cast<std::string>());
  }
  const pybind11::buffer_info label_buffer = labels.request();
  const pybind11::buffer_info edge_buffer = edges.request();
  Graph& graph = graphs.emplace_back();
  graph.vertices.reserve(numbers_in(label_buffer).size());
  for (const std::uint32_t label : numbers_in(label_buffer)) {
    graph.vertices.push_back(known_texts.at(label));
  }
  const std::span<const std::uint32_t> numbers = numbers_in(edge_buffer);
  graph.edges.reserve(numbers.size() / 3);
  for (std::size_t i = 0; i + 2 < numbers.size(); i += 3) {
    graph.edges.push_back({numbers[i], numbers[i + 1], known_texts.at(numbers[i + 2])});
  }
}

bool GraphBatch::add_pickle(std::string_view pickle, bool is_sanitised) {
  std::optional<PickledMolecule> decoded = decode_rdkit_pickle(pickle);
  if (!decoded || (decoded->may_need_sanitising && !is_sanitised)) return false;
  molecules.push_back(std::move(decoded->molecule));
  return true;
}

void GraphBatch::add_molecule(const pybind11::list& atoms, const pybind11::list& bonds) {
  Molecule molecule;
  for (const auto& [number, charge, is_aromatic] :
       atoms.cast<std::vector<std::tuple<std::uint32_t, int, bool>>>()) {
    molecule.atoms.push_back({number, charge, is_aromatic});
  }
  for (const auto& [from, to, type] : bonds.cast<std::vector<std::array<std::uint32_t, 3>>>()) {
    molecule.bonds.push_back({from, to, bond_type_of(type)});
  }
  molecules.push_back(std::move(molecule));
}

}  // namespace lode::python
