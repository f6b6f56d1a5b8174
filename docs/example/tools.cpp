// Generates a network, partitions it, and simulates a search of it on more workers.
#include <lode/mining.h>
#include <lode/tools.h>

#include <iostream>

int main() try {
  lode::generate({.model = lode::Model::kGeometric, .vertex_alphabet = 3, .vertices = 500},
                 "network.lg");

  const lode::Run traced({.threads = 1, .trace = "run.trace"});
  const lode::Dataset network = lode::read("network.lg", {}, traced);
  lode::mine(network, {.support = 0.2, .max_edges = 4}, traced);
  traced.write_trace();
  for (const auto& simulation : lode::simulate("run.trace", {.workers = {1, 8}})) {
    std::cout << simulation->workers << " workers: " << simulation->total_speed_up << "x\n";
  }

  const auto parts = lode::partition(network, {.partitions = 4}, "network.part");
  std::cout << parts->cut_edges << " of " << parts->edges << " edges are cut\n";
} catch (const lode::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
