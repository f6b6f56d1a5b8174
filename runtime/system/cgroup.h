#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace lode::internal {

// The folders of the process's cgroup and of those above it that may hold a controller's limits.
// `root` stands for "/", under which proc/self/cgroup and sys/fs/cgroup are read.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root,
                                                  const std::string& controller);

}  // namespace lode::internal
