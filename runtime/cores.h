#pragma once

#include <filesystem>
#include <optional>

namespace lode {

// The hardware threads that this process may use, given its affinity and its cgroup's CPU quota.
unsigned usable_cores();

// The tightest CPU quota, in cores and rounded up, of the process's cgroup and those above it.
// `root` stands for "/", under which proc/self/cgroup and sys/fs/cgroup are read.
std::optional<unsigned> cgroup_core_quota(const std::filesystem::path& root);

}  // namespace lode
