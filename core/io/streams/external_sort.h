#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/streams/descriptor.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// Sorts byte strings in bounded memory. What does not fit goes to a nameless file in $TMPDIR.
class ExternalSort {
 public:
  explicit ExternalSort(std::size_t memory_bytes) : memory_bytes_(memory_bytes) {}

  // Only one thread at a time may call this.
  void add(std::string_view record);
  // Visits every record, in ascending order. Call it once, after the last add().
  void drain(const std::function<void(std::string_view)>& visit);

 private:
  struct Extent {
    std::uint64_t begin;
    std::uint64_t end;
  };

  class RunReader;

  void drain_memory(const std::function<void(std::string_view)>& visit);
  void spill();

  std::size_t memory_bytes_;
  TextBuffer bytes_;
  std::vector<Extent> records_;
  Descriptor file_;
  std::vector<Extent> runs_;
};

}  // namespace lode::internal
