#pragma once

#include <filesystem>
#include <optional>

namespace lode::internal {

// The hardware threads that the process's affinity allows.
unsigned allowed_cores();

// Those, or the cgroups' quota if that is less.
unsigned usable_cores();

// The tightest CPU quota, in cores and rounded up, of the process's cgroup and those above it.
// `root` is as for cgroup_folders().
std::optional<unsigned> cgroup_core_quota(const std::filesystem::path& root);

}  // namespace lode::internal
