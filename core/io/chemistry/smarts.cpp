#include "core/io/chemistry/smarts.h"
#include <fmt/format.h>
#include <algorithm>
#include "core/io/chemistry/chemistry.h"

namespace lode::internal {
namespace {

// The query for each bond type, in the order of kBondNames. The last matches any bond, and is used
// when edge labels are ignored.
constexpr std::array<std::string_view, 6> kBondQueries = {"-", "=", "#", ":", "!-&!=&!#&!:", "~"};

std::string ring_number(std::size_t number) {
  constexpr std::size_t kFirstLong = 100;
  return number < 10           ? std::to_string(number)
         : number < kFirstLong ? fmt::format("%{}", number)
                               : fmt::format("%({})", number);
}

std::string atom_query(std::string_view label, const AtomLabels& labels) {
  const std::optional<Atom> atom = atom_of(label);
  if (!atom) return "[!#1]";  // Vertex labels are ignored.
  std::string query = labels.element ? fmt::format("[#{}", atom->number) : "[!#1";
  // The dummy atom's symbol has no lower case, so its label does not tell.
  if (labels.aromatic && atom->number != 0) query += atom->is_aromatic ? ";a" : ";!a";
  if (labels.charge) query += fmt::format(";{:+}", atom->charge);
  return query + "]";
}

}  // namespace

std::string to_smarts(const Pattern& pattern, const GraphSet& graphs, bool marks_rings) {
  const auto bond_of = [&](const CodeEdge& edge) {
    const EdgeType& type = pattern.types()[edge.type];
    const auto* const name =
        std::ranges::find(kBondNames, graphs.edge_labels.text(type.labels.edge));
    std::string query(kBondQueries[static_cast<std::size_t>(name - kBondNames.begin())]);
    if (marks_rings) query += type.is_on_ring ? ";@" : ";!@";
    return query;
  };
  std::vector<std::string> atoms;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    atoms.push_back(
        atom_query(graphs.vertex_labels.text(pattern.label(vertex)), graphs.atom_labels));
  }
  std::size_t rings = 0;
  for (const CodeEdge& edge : pattern.edges()) {
    if (edge.forward()) continue;
    atoms[edge.to] += ring_number(++rings);
    atoms[edge.from].append(bond_of(edge)).append(ring_number(rings));
  }
  // The edges are visited from last to first, so that a subtree's text is complete when it joins
  // its parent's. All of a vertex's branches but the last are put in brackets.
  std::vector<std::string> branches(atoms.size());
  for (std::size_t i = pattern.edge_count(); i-- > 0;) {
    const CodeEdge& edge = pattern.edges()[i];
    if (!edge.forward()) continue;
    const std::string branch =
        fmt::format("{}{}{}", bond_of(edge), atoms[edge.to], branches[edge.to]);
    branches[edge.from].insert(0, branches[edge.from].empty() ? branch : "(" + branch + ")");
  }
  return atoms[0] + branches[0];
}

}  // namespace lode::internal
