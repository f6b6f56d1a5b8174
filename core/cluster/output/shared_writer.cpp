#include "core/cluster/output/shared_writer.h"

#include "core/base/error.h"
#include "core/io/writers/patterns/record_writer.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {

SharedWriter::SharedWriter(SharedFile file, const PatternSyntax& syntax, Cluster& cluster,
                           const RuntimeOptions& runtime)
    : file_(std::move(file)),
      syntax_(syntax),
      cluster_(cluster),
      most_blocks_(16 + std::size_t{4} * runtime.threads),
      stop_(runtime.stop),
      thread_([this](const std::stop_token& ending) { serve(ending); }) {}

std::unique_ptr<PatternSink::Lane> SharedWriter::open_lane() {
  // Larger than in one process, as each block costs messages.
  constexpr std::size_t kBlockBytes = std::size_t{512} << 10;
  const auto tools = std::make_shared<Tools>(file_.compression());
  return open_block_lane(syntax_, kBlockBytes,
                         [this, tools](PatternBlock& patterns) { submit(patterns, *tools); });
}

void SharedWriter::submit(PatternBlock& patterns, Tools& tools) {
  Lock lock(mutex_);
  Block& block = blocks_[next_key_];
  block.key = next_key_++;
  std::swap(block.patterns, patterns);
  if (!spare_.empty()) {
    patterns = std::move(spare_.back());
    spare_.pop_back();
  }
  send(0, kWantsIds, {block.key, block.patterns.ends.size(), block.patterns.bodies.size()});
  changed_.notify_all();
  for (;;) {
    while (!ready_.empty()) advance(lock, tools);
    if (failure_) std::rethrow_exception(failure_);
    if (blocks_.size() <= most_blocks_ || stop_.stop_requested()) return;
    const TimedStep waiting(TimedStep::kWait);
    changed_.wait(lock, stop_,
                  [&] { return !ready_.empty() || failure_ || blocks_.size() <= most_blocks_; });
  }
}

void SharedWriter::serve(const std::stop_token& ending) {
  constexpr std::chrono::milliseconds kNap(2);
  constexpr Nanoseconds kLeftToWorkers = 10'000'000;
  Tools tools(file_.compression());
  try {
    while (!ending.stop_requested()) {
      const std::optional<Cluster::Message> message = cluster_.receive(Cluster::Channel::kOutput);
      Lock lock(mutex_);
      if (message) {
        handle(message->from, Unpacker(message->bytes));
      } else if (!ready_.empty() && clock_now() - ready_.front()->ready_since > kLeftToWorkers) {
        advance(lock, tools);
      } else if (blocks_.empty() && !cluster_.is_root() && cluster_.bytes_in_flight() == 0) {
        changed_.wait(lock, ending, [&] { return !blocks_.empty(); });
      } else {
        lock.unlock();
        std::this_thread::sleep_for(kNap);
      }
    }
  } catch (...) {
    const Lock lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_all();
  }
}

// Takes the oldest ready block one step on. After a failure the step is still announced, so that no
// other rank waits for it, and finish() keeps the file from being committed.
void SharedWriter::advance(Lock& lock, Tools& tools) {
  Block& block = *ready_.front();
  ready_.pop_front();
  lock.unlock();
  std::exception_ptr failure;
  try {
    std::string_view bytes = block.compressed;
    if (bytes.empty()) {
      tools.text.truncate(0);
      for (std::size_t i = 0; i < block.patterns.ends.size(); ++i) {
        tools.text << syntax_.opening() << block.first_id + i << block.patterns.body(i);
      }
      bytes = tools.compressor.compress(tools.text.view());
    }
    if (block.offset) {
      file_.write_at(*block.offset, bytes);
    } else {
      block.compressed = bytes;
    }
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  if (!failure_) failure_ = failure;
  if (block.offset) {
    spare_.push_back(std::move(block.patterns));
    blocks_.erase(std::uint64_t{block.key});
    send(0, kWritten, {failure_ ? 1U : 0U});
  } else {
    send(0, kWantsOffset, {block.key, block.sequence, block.compressed.size()});
  }
  changed_.notify_all();
}

void SharedWriter::send(unsigned rank, Kind kind, std::initializer_list<std::uint64_t> numbers) {
  Packer message;
  message << kind;
  for (const std::uint64_t number : numbers) message << number;
  if (rank == cluster_.rank()) return handle(rank, Unpacker(message.take()));
  cluster_.post(rank, Cluster::Channel::kOutput, message.take());
}

void SharedWriter::handle(unsigned rank, Unpacker message) {
  const std::uint64_t kind = message.wide();
  if (kind == kWantsIds) return give_ids(rank, message);
  if (kind == kWantsOffset) return give_offsets(rank, message);
  if (kind == kWritten) {
    --unwritten_;
    is_spoiled_ = is_spoiled_ || message.wide() != 0;
  } else {
    Block& block = blocks_.at(message.wide());
    if (kind == kIds) {
      block.first_id = message.wide();
      block.sequence = message.wide();
    }
    if (!message.done()) block.offset = message.wide();
    block.ready_since = clock_now();
    ready_.push_back(&block);
  }
  changed_.notify_all();
}

void SharedWriter::give_ids(unsigned rank, Unpacker& message) {
  if (is_closed_) return;
  const std::uint64_t key = message.wide();
  const std::uint64_t records = message.wide();
  const std::uint64_t first_id = std::exchange(next_id_, next_id_ + records);
  ++unwritten_;
  if (file_.compression() != Compression::kNone) {
    return send(rank, kIds, {key, first_id, next_sequence_++});
  }
  const std::uint64_t bytes = size_of_ids(syntax_.opening(), first_id, records) + message.wide();
  send(rank, kIds, {key, first_id, 0, file_.reserve(bytes)});
}

void SharedWriter::give_offsets(unsigned rank, Unpacker& message) {
  const std::uint64_t key = message.wide();
  const std::uint64_t sequence = message.wide();
  parked_[sequence] = {rank, key, message.wide()};
  while (const auto next = parked_.extract(next_to_place_)) {
    ++next_to_place_;
    send(next.mapped().rank, kOffset, {next.mapped().key, file_.reserve(next.mapped().bytes)});
  }
}

void SharedWriter::finish(bool is_complete) {
  constexpr std::chrono::seconds kPatience(60);
  Tools tools(file_.compression());
  Lock lock(mutex_);
  is_closed_ = !is_complete;
  const auto is_done = [&] {
    return failure_ || (blocks_.empty() && (is_complete || unwritten_ == 0));
  };
  while (!is_done()) {
    const auto can_go_on = [&] { return !ready_.empty() || is_done(); };
    if (!changed_.wait_for(lock, kPatience, can_go_on) && stop_.stop_requested()) break;
    while (!ready_.empty()) advance(lock, tools);
  }
  lock.unlock();
  if (is_complete) {
    // The root must go on answering until every rank has written its last block.
    const bool has_failed = cluster_.sum({file_.close() ? 0U : 1U})[0] > 0;
    thread_.request_stop();
    thread_.join();
    cluster_.drain(Cluster::Channel::kOutput, [&](const Cluster::Message& message) {
      const Lock held(mutex_);
      handle(message.from, Unpacker(message.bytes));
    });
    is_spoiled_ = is_spoiled_ || has_failed;
  }
  lock.lock();
  if (failure_) std::rethrow_exception(failure_);
  if (is_spoiled_ || unwritten_ > 0) {
    throw OutputError(
        "another rank could not write its part of the output; check that its host "
        "is up and that the disk has room");
  }
}

}  // namespace lode::internal
