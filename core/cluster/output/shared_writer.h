#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <thread>

#include "core/cluster/output/shared_file.h"
#include "core/io/writers/patterns/block_lane.h"
#include "runtime/options.h"
#include "runtime/stats.h"

namespace lode::internal {

// Lets every rank write its own blocks of patterns into one file. The root only gives out ids and
// offsets: both at once for plain text, and for a compressed block the offset once its size is
// known. A worker does not wait for the answer, but leaves its block, and writes those whose
// answers have come. A thread of this class passes the messages, and writes what no worker has
// taken.
class SharedWriter : public PatternSink {
 public:
  SharedWriter(SharedFile file, const PatternSyntax& syntax, Cluster& cluster,
               const RuntimeOptions& runtime);

  std::unique_ptr<Lane> open_lane() override;

  // After a complete search, a collective. After a stop, the root alone calls it: it gives out no
  // more ids, and waits for the blocks that have some, so that the file has no gap.
  void finish(bool is_complete);
  // On the root, after finish().
  std::uint64_t patterns() const { return next_id_; }

 private:
  enum Kind : std::uint8_t { kWantsIds, kWantsOffset, kWritten, kIds, kOffset };

  struct Block {
    PatternBlock patterns;
    std::string compressed;
    std::uint64_t key = 0;  // Within its rank.
    std::uint64_t first_id = 0;
    std::uint64_t sequence = 0;
    std::optional<std::uint64_t> offset;
    Nanoseconds ready_since = 0;
  };
  struct Parked {
    unsigned rank;
    std::uint64_t key;
    std::uint64_t bytes;
  };
  // What a thread needs in order to write blocks.
  struct Tools {
    explicit Tools(Compression compression) : compressor(compression) {}

    TextBuffer text;
    Compressor compressor;
  };
  using Lock = std::unique_lock<std::mutex>;

  // All of these but the first two are called under the lock.
  void submit(PatternBlock& patterns, Tools& tools);
  void serve(const std::stop_token& ending);
  void advance(Lock& lock, Tools& tools);
  void send(unsigned rank, Kind kind, std::initializer_list<std::uint64_t> numbers);
  void handle(unsigned rank, Unpacker message);
  void give_ids(unsigned rank, Unpacker& message);
  void give_offsets(unsigned rank, Unpacker& message);

  SharedFile file_;
  const PatternSyntax& syntax_;
  Cluster& cluster_;
  std::size_t most_blocks_;
  std::stop_token stop_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::map<std::uint64_t, Block> blocks_;  // By key.
  std::deque<Block*> ready_;
  std::vector<PatternBlock> spare_;
  std::uint64_t next_key_ = 0;
  std::exception_ptr failure_;

  // The root's books.
  bool is_closed_ = false;
  bool is_spoiled_ = false;  // A rank has failed to write a block.
  std::uint64_t next_id_ = 0;
  std::uint64_t next_sequence_ = 0;
  std::uint64_t next_to_place_ = 0;
  std::uint64_t unwritten_ = 0;
  std::map<std::uint64_t, Parked> parked_;  // By sequence.

  std::jthread thread_;
};

}  // namespace lode::internal
