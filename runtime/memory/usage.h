#pragma once

#include <cstdint>
#include <filesystem>

namespace lode::internal {

// The machine's memory, or the tightest limit of the process's cgroups if that is less. `root` is
// as for cgroup_folders().
std::uint64_t usable_memory_bytes(const std::filesystem::path& root = "/");

std::uint64_t resident_memory_bytes();

// The most memory that the process has had resident.
std::uint64_t peak_memory_bytes();

}  // namespace lode::internal
