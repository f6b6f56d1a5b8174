#include "runtime/mpi/launch.h"

#include <sched.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cstdlib>
#include "runtime/memory/usage.h"
#include "runtime/system/cores.h"

namespace lode::internal {
namespace {

unsigned number_in_environment(const char* name) {
  const char* const text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no threads yet.
  return text == nullptr ? 0 : static_cast<unsigned>(std::strtoul(text, nullptr, 10));
}

Bytes host_and_cores() {
  std::array<char, 256> host{};
  ::gethostname(host.data(), host.size() - 1);
  std::array<cpu_set_t, 8> allowed{};
  ::sched_getaffinity(0, sizeof allowed, allowed.data());
  Packer place;
  place.text(host.data());
  const std::string_view mask(reinterpret_cast<const char*>(allowed.data()), sizeof allowed);
  place.text(mask.substr(0, mask.find_last_not_of('\0') + 1));
  return place.take();
}

}  // namespace

Launch Launch::of_this_process() {
  // MPICH's launcher comes first, as it may itself have been started by Slurm.
  for (const auto& [size, rank] : {std::pair("PMI_SIZE", "PMI_RANK"),
                                   std::pair("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"),
                                   std::pair("SLURM_STEP_NUM_TASKS", "SLURM_PROCID")}) {
    if (const unsigned ranks = number_in_environment(size); ranks > 0) {
      return {number_in_environment(rank), ranks};
    }
  }
  return {};
}

NodeShare share_node(Cluster& cluster) {
  const Bytes own = host_and_cores();
  const std::vector<Bytes> places = cluster.all_gather(own);
  const auto on_node = static_cast<unsigned>(std::ranges::count_if(
      places, [&](const Bytes& place) { return Unpacker(place).text() == Unpacker(own).text(); }));
  const auto on_cores = static_cast<unsigned>(std::ranges::count(places, own));
  unsigned cores = allowed_cores() / on_cores;
  if (const auto quota = cgroup_core_quota("/")) cores = std::min(cores, *quota / on_node);
  return {std::max(1U, cores),
          static_cast<unsigned>(std::count(places.begin(), places.begin() + cluster.rank(), own)),
          usable_memory_bytes() / on_node};
}

}  // namespace lode::internal
