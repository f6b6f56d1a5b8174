// Mines on all the ranks of `mpiexec -n 3 ./ranks`, or alone without it.
#include <lode/mining.h>

#include <iostream>

int main() {
  const lode::Ranks ranks;
  try {
    const lode::Run run({.ranks = ranks});
    const lode::Output output("patterns.txt", run);
    const lode::Dataset molecules =
        lode::read("molecules.csv", {.distribute = lode::Distribution::kData}, run);
    const auto result = lode::mine(molecules, {.support = 3}, output, run);
    if (ranks.rank() == 0) std::cout << result->patterns << " patterns\n" << std::flush;
    if (!result->run->complete) ranks.abort(3);
    ranks.finish();
  } catch (const std::exception& error) {
    if (ranks.rank() == 0) std::cerr << error.what() << '\n';
    ranks.abort(1, error.what());
    return 1;
  }
}
