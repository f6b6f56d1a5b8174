#include "core/io/streams/ordered_writer.h"

#include <vector>

#include "runtime/simulation/timed_step.h"

namespace lode::internal {

template <class Condition>
std::unique_lock<std::mutex> OrderedWriter::lock_when(const Condition& condition) {
  const TimedStep step(TimedStep::kWait);
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return failure_ || condition(); });
  if (failure_) std::rethrow_exception(failure_);
  return lock;
}

OrderedWriter::Ticket OrderedWriter::take_ticket(std::uint64_t records, const TextSize& text_size,
                                                 std::optional<std::uint64_t> sequence) {
  const auto lock = lock_when([&] { return !sequence || *sequence == next_ticket_; });
  const TimedStep step(TimedStep::kExclusive);
  const Ticket ticket{next_ticket_++, next_id_,
                      places_by_ticket() ? file_->reserve(text_size(next_id_)) : 0};
  next_id_ += records;
  if (sequence) changed_.notify_all();
  return ticket;
}

void OrderedWriter::write(const Ticket& ticket, std::string_view bytes) {
  if (places_by_ticket()) {
    write_at(ticket.offset, bytes);
  } else if (file_->has_offsets()) {
    write_or_park(ticket.sequence, std::string(bytes));
  } else {
    write_in_turn(ticket.sequence, bytes);
  }
}

void OrderedWriter::fail(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  changed_.notify_all();
}

void OrderedWriter::write_at(std::uint64_t offset, std::string_view bytes) {
  const TimedStep step(TimedStep::kWrite);
  file_->write_at(offset, bytes);
}

void OrderedWriter::write_or_park(std::uint64_t sequence, std::string bytes) {
  std::vector<std::string> placed;
  std::size_t placed_bytes = 0;
  std::uint64_t offset = 0;
  {
    const auto lock =
        lock_when([&] { return sequence == next_to_place_ || held_bytes_ < most_parked_bytes_; });
    const TimedStep step(TimedStep::kExclusive);
    held_bytes_ += bytes.size();
    parked_.emplace(sequence, std::move(bytes));
    if (sequence != next_to_place_) return;
    while (auto block = parked_.extract(next_to_place_)) {
      placed_bytes += placed.emplace_back(std::move(block.mapped())).size();
      ++next_to_place_;
    }
    offset = file_->reserve(placed_bytes);
    changed_.notify_all();
  }
  for (const std::string& block : placed) {
    write_at(offset, block);
    offset += block.size();
  }
  const std::lock_guard lock(mutex_);
  held_bytes_ -= placed_bytes;
  changed_.notify_all();
}

void OrderedWriter::write_in_turn(std::uint64_t sequence, std::string_view bytes) {
  // The turn keeps other writers out, so the lock is free for tickets while a pipe is full.
  lock_when([&] { return sequence == next_to_place_; }).unlock();
  const TimedStep step(TimedStep::kExclusive);
  file_->append(bytes);
  const std::lock_guard lock(mutex_);
  ++next_to_place_;
  changed_.notify_all();
}

}  // namespace lode::internal
