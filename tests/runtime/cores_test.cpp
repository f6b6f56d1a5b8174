#include "runtime/system/cores.h"

#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"

namespace lode::internal::test {
namespace {

TEST(CgroupQuota, TakesTheTightestAboveTheProcessInVersion2) {
  const ScratchFolder root;
  root.write("proc/self/cgroup", "0::/jobs/7\n");
  root.write("sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroup_core_quota(root.path()), std::nullopt);
  root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(cgroup_core_quota(root.path()), 3);
}

TEST(CgroupQuota, ReadsVersion1) {
  const ScratchFolder root;
  root.write("proc/self/cgroup", "5:cpuset:/box\n4:cpu,cpuacct:/box\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cgroup_core_quota(root.path()), std::nullopt);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cgroup_core_quota(root.path()), 1);
}

}  // namespace
}  // namespace lode::internal::test
