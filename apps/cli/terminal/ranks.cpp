#include "apps/cli/terminal/ranks.h"

#include <fmt/format.h>
#include <thread>

#include "core/base/error.h"
#include "runtime/memory/usage.h"
#include "runtime/system/cores.h"

namespace lode::internal {

Ranks::Ranks(const Launch& launch, Console& console)
    : console_(console), cluster_(launch.ranks == 1 ? Cluster::alone() : Cluster::join()) {
  if (launch.ranks == 1) return;
  if (cluster_->size() != launch.ranks) {
    cluster_->finish();
    throw UsageError(fmt::format(
        "the launcher has started {} copies that cannot reach each other, so it belongs to another "
        "MPI; use that of the MPI that lode was built with, such as mpiexec.mpich or srun "
        "--mpi=pmi2",
        launch.ranks));
  }
  share_ = share_node(*cluster_);
  cluster_->give_up_on(stop_token());
  ticker_.emplace(std::chrono::milliseconds(20), [this] { pass_alarms(); });
}

unsigned Ranks::cores() const { return share_ ? share_->cores : usable_cores(); }

std::uint64_t Ranks::memory_bytes() const {
  return share_ ? share_->memory_bytes : usable_memory_bytes();
}

void Ranks::pass_alarms() {
  if (!is_root()) {
    const std::optional<Ending> stop = console_.stop_reason();
    if (stop && !std::exchange(has_passed_stop_, true)) alarm(*stop);
  } else if (const auto letter = cluster_->receive(Cluster::Channel::kAlarm)) {
    Unpacker message(letter->bytes);
    Ending ending{static_cast<ExitStatus>(message.number()), std::string(message.text()),
                  message.wide() != 0};
    if (ending.is_error) ending.cause = fmt::format("rank {}: {}", letter->from, ending.cause);
    console_.stop(ending);
  }
}

void Ranks::alarm(const Ending& ending) {
  Packer message;
  (message << static_cast<unsigned>(ending.status)).text(ending.cause);
  message << (ending.is_error ? 1 : 0);
  cluster_->post(0, Cluster::Channel::kAlarm, message.take());
}

void Ranks::end(const Ending& ending) {
  ticker_.reset();
  if (!is_root()) {
    constexpr int kPatienceMs = 20'000;
    alarm(ending);
    for (int waited = 0; waited < kPatienceMs; ++waited) {
      cluster_->bytes_in_flight();  // Lets MPI deliver.
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  if (ending.is_error) Console::show_error(ending.cause);
  cluster_->abort(ending.status);
}

void Ranks::end_in_step() {
  ticker_.reset();
  cluster_->give_up_on({});
  cluster_->finish();
}

}  // namespace lode::internal
