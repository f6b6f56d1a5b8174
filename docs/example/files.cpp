// Mines to a file, draws the patterns, writes features for a classifier, and converts the input.
#include <lode/mining.h>

#include <iostream>

int main() try {
  const lode::Dataset molecules = lode::read("molecules.csv");
  lode::mine(molecules, {.support = 3, .sorted = true}, "patterns.jsonl");

  const lode::Dataset patterns = lode::read("patterns.jsonl");
  std::cout << lode::report(patterns, {}, "patterns.html") << " patterns drawn\n";
  lode::match(patterns, molecules, {}, "features.csv");
  lode::convert(molecules, {}, "molecules.graphml");
} catch (const lode::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
