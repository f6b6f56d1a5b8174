#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "core/io/streams/output_file.h"

namespace lode::internal {

// Puts blocks of numbered records from many threads into one file, in the order of their tickets.
// Only the tickets and the file offsets are given out under a lock. A block of plain text gets its
// offset with its ticket. A compressed block gets it once the sizes of all earlier blocks are
// known; until then it is parked, and the thread that supplies the last of those sizes writes it.
// Pipes and devices have no offsets, so there each block waits for its turn.
class OrderedWriter {
 public:
  struct Ticket {
    std::uint64_t sequence;
    std::uint64_t first_id;
    std::uint64_t offset;  // Set only for plain text in a regular file.
  };

  // Gives the size of a block's text from its first id.
  using TextSize = std::function<std::uint64_t(std::uint64_t first_id)>;

  // Nothing else may write to `file` while blocks are under way.
  explicit OrderedWriter(OutputFile& file, std::size_t most_parked_bytes = std::size_t{8} << 20)
      : file_(&file), most_parked_bytes_(most_parked_bytes) {}

  Compression compression() const { return file_->compression(); }

  // Reserves ids for a block. With a `sequence`, which counts from 0, it first waits until that
  // many tickets have been taken. Every ticket must be followed by write() or by fail().
  Ticket take_ticket(std::uint64_t records, const TextSize& text_size,
                     std::optional<std::uint64_t> sequence = std::nullopt);
  // `bytes` are compressed already. All blocks are in the file once all these calls have returned.
  void write(const Ticket& ticket, std::string_view bytes);
  // Reports that a block will never come. Calls that wait, and all later tickets, throw `failure`.
  void fail(std::exception_ptr failure);

 private:
  bool places_by_ticket() const {
    return file_->has_offsets() && compression() == Compression::kNone;
  }
  template <class Condition>
  std::unique_lock<std::mutex> lock_when(const Condition& condition);
  void write_at(std::uint64_t offset, std::string_view bytes);
  void write_or_park(std::uint64_t sequence, std::string bytes);
  void write_in_turn(std::uint64_t sequence, std::string_view bytes);

  OutputFile* file_;
  std::size_t most_parked_bytes_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::exception_ptr failure_;
  std::uint64_t next_ticket_ = 0;
  std::uint64_t next_id_ = 0;
  std::uint64_t next_to_place_ = 0;
  std::map<std::uint64_t, std::string> parked_;  // By sequence.
  std::size_t held_bytes_ = 0;                   // Of blocks that are parked or being written.
};

}  // namespace lode::internal
