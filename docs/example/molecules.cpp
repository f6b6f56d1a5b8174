// Reads a SMILES table once, and then mines, matches and counts in it.
#include <lode/counting.h>
#include <lode/mining.h>

#include <iostream>

int main() try {
  const lode::Dataset molecules = lode::read("molecules.csv");

  std::vector<lode::Graph> fragments;
  lode::mine(molecules, {.support = "50%", .closed = true}, [&](const lode::Pattern& pattern) {
    std::cout << pattern.smarts << " in " << pattern.support << '\n';
    fragments.push_back(pattern.graph);
  });

  int matches = 0;
  lode::match(lode::make_dataset({.graphs = fragments}), molecules, {},
              [&](const lode::Match& /*match*/) { ++matches; });
  std::cout << matches << " matches\n";

  const auto result = lode::count(molecules, lode::Templates("path:3"), {.error = 0.01});
  std::cout << result->counts[0]->estimate << " paths of 3 atoms\n";
} catch (const lode::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
