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

}  // namespace

std::string to_smarts(const Pattern& pattern, const GraphSet& graphs) {
  const auto bond_of = [&](const CodeEdge& edge) {
    const std::string_view label = graphs.edge_labels.text(pattern.types()[edge.type].labels.edge);
    return kBondQueries[static_cast<std::size_t>(std::ranges::find(kBondNames, label) -
                                                 kBondNames.begin())];
  };
  std::vector<std::string> atoms;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    const std::optional<std::uint32_t> number =
        atomic_number(graphs.vertex_labels.text(pattern.label(vertex)));
    atoms.push_back(number ? fmt::format("[#{}]", *number) : "[!#1]");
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
