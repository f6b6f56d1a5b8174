#pragma once

#include <lode/counting.h>
#include <lode/mining.h>
#include <pybind11/pybind11.h>

namespace lode::python {

// Each takes its own keywords out of the dictionary, and leaves the others. A value of None stands
// for the default. One of the wrong type raises TypeError, which names the keyword.
RunOptions take_run_options(pybind11::dict& keywords);
ReadOptions take_read_options(pybind11::dict& keywords);
MiningOptions take_mining_options(pybind11::dict& keywords);
MatchingOptions take_matching_options(pybind11::dict& keywords);
CountingOptions take_counting_options(pybind11::dict& keywords);

// A message, with its options spelled as keywords.
std::string with_keywords(const Message& message);

// A graph is (labels, [(from, to, label), ...]).
Graph to_graph(pybind11::handle pair);
pybind11::tuple from_graph(const Graph& graph);

}  // namespace lode::python
