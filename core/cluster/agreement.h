// Checks that the ranks of a job work on the same thing. Each is a collective, and throws on all
// ranks or on none.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "runtime/mpi/cluster.h"

namespace lode::internal {

// Options by their fields' names, with their values as any text. Throws UsageError.
using NamedValues = std::vector<std::pair<std::string_view, std::string>>;
void require_same_options(std::string_view job, const NamedValues& options, Cluster& cluster);

// Throws InputError. It reads nothing where all ranks see one file. Where they see copies, the
// ranks that share a copy hash it together.
void require_same_content(const std::string& path, Cluster& cluster, const std::stop_token& stop);

// Runs `work`. If it throws InputError on any ranks, all throw that of the first.
void share_input_error(Cluster& cluster, const std::function<void()>& work);

}  // namespace lode::internal
