#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/pattern/sink.h"
#include "runtime/wire.h"

namespace lode::internal {

void pack_edge(const CodeEdge& edge, Packer& message);
CodeEdge unpack_edge(Unpacker& message);

void pack_code(std::span<const CodeEdge> code, Packer& message);
std::vector<CodeEdge> unpack_code(Unpacker& message);

// Packs found patterns that have an edge, each as its difference from the one before. Checkpoints
// store this encoding, so changing it needs a new checkpoint version.
class PatternPacker {
 public:
  void add(const FoundPattern& found);

  Packer& message() { return message_; }
  const Packer& message() const { return message_; }
  // Returns the message. The next pattern is packed in full.
  Bytes take();

 private:
  Packer message_;
  std::vector<CodeEdge> last_;
};

// Reads the message from one PatternPacker::take(). Throws BrokenMessage if it holds an invalid DFS
// code.
class PatternUnpacker {
 public:
  explicit PatternUnpacker(const EdgeTypes& types) : types_(&types) {}

  // Valid until the next call.
  FoundPattern next(Unpacker& message);

 private:
  void push(const CodeEdge& edge, bool is_first);

  const EdgeTypes* types_;
  std::optional<Pattern> pattern_;
  std::vector<GraphId> graphs_;
  std::vector<std::uint32_t> embeddings_;
};

}  // namespace lode::internal
