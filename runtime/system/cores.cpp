#include "runtime/system/cores.h"

#include <sched.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <string>

#include <cstdint>
#include "runtime/system/cgroup.h"
#include "runtime/system/topology.h"

namespace lode::internal {
namespace {

namespace fs = std::filesystem;

// Version 2 keeps "QUOTA PERIOD" in one file, with "max" for no quota. Version 1 has a file for
// each, with -1 for no quota.
std::optional<unsigned> quota_in(const fs::path& group) {
  long long quota = 0;
  long long period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<unsigned>((quota + period - 1) / period);
}

}  // namespace

std::optional<unsigned> cgroup_core_quota(const fs::path& root) {
  std::optional<unsigned> tightest;
  for (const fs::path& group : cgroup_folders(root, "cpu")) {
    if (const auto quota = quota_in(group)) tightest = std::min(*quota, tightest.value_or(*quota));
  }
  return tightest;
}

// hwloc could tell too, but its discovery takes tens of milliseconds on a large machine.
unsigned allowed_cores() {
  std::array<cpu_set_t, 8> allowed{};
  if (::sched_getaffinity(0, sizeof allowed, allowed.data()) != 0) {
    return Topology::of_this_process().hardware_threads();
  }
  return static_cast<unsigned>(CPU_COUNT_S(sizeof allowed, allowed.data()));
}

unsigned usable_cores() {
  return std::min(allowed_cores(), cgroup_core_quota("/").value_or(UINT32_MAX));
}

}  // namespace lode::internal
