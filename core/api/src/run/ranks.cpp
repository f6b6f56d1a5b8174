#include "core/api/src/run/ranks.h"

#include <fmt/format.h>

#include <chrono>
#include <thread>

#include "core/api/src/boundary.h"
#include "core/api/src/run/ticker.h"

namespace lode::internal {

RanksState::~RanksState() { abort(1, "it has left without Ranks::finish()"); }

void RanksState::join(const std::function<void(std::string)>& on_delay) {
  constexpr std::chrono::seconds kLongDelay(10);
  if (cluster_ || has_finished_) return;
  if (Launch::is_spent()) refuse_launch("the launcher serves one MPI program, and that has ended");
  {
    const Ticker hint(kLongDelay, [&, has_told = false]() mutable {
      if (!on_delay || std::exchange(has_told, true)) return;
      on_delay("still waiting for the other ranks; if none runs this command, give " +
               option_name("alone"));
    });
    cluster_ = Cluster::join();
  }
  const bool is_lone_copy =
      launch_.ranks == 0 ? cluster_->size() <= launch_.rank : cluster_->size() != launch_.ranks;
  if (is_lone_copy) {
    std::exchange(cluster_, nullptr)->finish();
    refuse_launch(
        "the launcher's copies cannot reach each other, so it belongs to another MPI or to none");
  }
  launch_.rank = cluster_->rank();
  launch_.ranks = cluster_->size();
  node_share_ = share_node(*cluster_);
}

void RanksState::refuse_launch(std::string_view cause) {
  launch_ = {};
  has_finished_ = true;
  throw UsageError(fmt::format(
      "{}; give {} to run as one process, or start lode itself with the launcher of its MPI, such "
      "as mpiexec.mpich or srun --mpi=pmi2",
      cause, option_name("alone")));
}

Cluster& RanksState::cluster() const {
  if (has_finished_) throw UsageError("the ranks have finished; call Ranks::finish() last");
  if (!is_in_step_) {
    throw UsageError(
        "an earlier job on these ranks has failed or was stopped; call Ranks::abort()");
  }
  return *cluster_;
}

void RanksState::send_alarm(const StopCause& cause) {
  if (has_finished_) return;
  Packer message;
  message << static_cast<unsigned>(cause.reason) << static_cast<unsigned>(cause.code);
  message.text(cause.text);
  cluster_->post(0, Cluster::Channel::kAlarm, message.take());
}

std::optional<StopCause> RanksState::receive_alarm() {
  const auto alarm = has_finished_ ? std::nullopt : cluster_->receive(Cluster::Channel::kAlarm);
  if (!alarm) return std::nullopt;
  Unpacker message(alarm->bytes);
  StopCause cause{static_cast<StopReason>(message.number()), static_cast<int>(message.number()),
                  std::string(message.text())};
  if (cause.reason == StopReason::kRankFailed) {
    cause.text = fmt::format("rank {}: {}", alarm->from, cause.text);
  }
  return cause;
}

void RanksState::finish() {
  if (!cluster_ || has_finished_) return;
  cluster().finish();
  has_finished_ = true;
}

void RanksState::abort(int status, std::string_view message) {
  if (!cluster_ || has_finished_) return;
  if (!is_root()) {
    constexpr int kPatienceMs = 20'000;
    send_alarm({StopReason::kRankFailed, status, std::string(message)});
    for (int waited = 0; waited < kPatienceMs; ++waited) {
      cluster_->bytes_in_flight();  // Lets MPI deliver.
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  cluster_->abort(status);
}

}  // namespace lode::internal

namespace lode {

using internal::Access;

Ranks::Ranks()
    : state_(std::make_shared<internal::RanksState>(internal::Launch::of_this_process())) {}

Ranks Ranks::alone() {
  Ranks ranks;
  ranks.state_ = std::make_shared<internal::RanksState>(internal::Launch());
  return ranks;
}

unsigned Ranks::rank() const { return Access::state(*this)->launch().rank; }
unsigned Ranks::size() const {
  if (Access::state(*this)->launch().ranks == 0) {
    internal::with_public_errors([&] { state_->join(); });
  }
  return state_->launch().ranks;
}

bool Ranks::may_be_farm() const { return Access::state(*this)->launch().may_be_farm; }

void Ranks::finish() const {
  internal::with_public_errors([&] { Access::state(*this)->finish(); });
}

void Ranks::abort(int status, std::string_view message) const {
  Access::state(*this)->abort(status, message);
}

}  // namespace lode
