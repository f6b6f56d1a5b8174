#include "runtime/scheduler/team.h"

namespace lode::internal {

Team::Team(const RuntimeOptions& options)
    : size_(options.threads),
      split_(options.scheduling.split),
      backend_(options.scheduling.queue == QueueModel::kTbb
                   ? make_tbb_backend(*this, options)
                   : make_thread_backend(*this, *options.pool)) {}

void Team::fail(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  cancel();
}

void Team::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace lode::internal
