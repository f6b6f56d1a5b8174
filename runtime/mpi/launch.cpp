#include "runtime/mpi/launch.h"

#include <sched.h>
#include <sys/socket.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <optional>
#include "runtime/memory/usage.h"
#include "runtime/system/cores.h"

namespace lode::internal {
namespace {

std::optional<unsigned> number_in_environment(const char* name) {
  const char* const text = secure_getenv(name);
  if (text == nullptr || *text == '\0') return std::nullopt;
  return static_cast<unsigned>(std::strtoul(text, nullptr, 10));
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
  if (const char* const alone = secure_getenv("LODE_ALONE");
      alone != nullptr && *alone != '\0' && std::string_view(alone) != "0") {
    return {};
  }
  const auto number = [](const char* name) { return number_in_environment(name).value_or(0); };
  const unsigned tasks = number("SLURM_STEP_NUM_TASKS");
  // MPI's own launchers come first, as they may themselves have been started by Slurm.
  if (const unsigned ranks = number("PMI_SIZE"); ranks > 0) {
    return {number("PMI_RANK"), ranks, ranks == tasks};
  }
  if (number_in_environment("PMI_PORT")) return {number("PMI_ID"), 0, false};
  if (const unsigned ranks = number("OMPI_COMM_WORLD_SIZE"); ranks > 0) {
    return {number("OMPI_COMM_WORLD_RANK"), ranks, false};
  }
  if (tasks > 0) return {number("SLURM_PROCID"), tasks, true};
  if (number_in_environment("PMIX_RANK")) return {number("PMIX_RANK"), 0, true};
  return {};
}

bool Launch::is_spent() {
  const std::optional<unsigned> socket = number_in_environment("PMI_FD");
  if (!socket) return false;
  char byte = 0;
  const ssize_t count = ::recv(static_cast<int>(*socket), &byte, 1, MSG_PEEK | MSG_DONTWAIT);
  return count == 0 || (count < 0 && errno != EAGAIN);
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
