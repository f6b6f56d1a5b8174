#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lode::internal {

// Byte strings in ascending order. They are grouped into pages, so that a merge can be planned from
// the last record of each page without reading the others. Any thread may read a run.
class SortedRun {
 public:
  // A page ends with the record that brings it to this size.
  static constexpr std::size_t kPageBytes = std::size_t{8} << 10;

  // The meaning of `begin` and `end` is up to the run. Each page begins where the one before ends.
  struct Page {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    std::size_t bytes = 0;
    std::string last_record;
  };

  virtual ~SortedRun() = default;

  // Turns `page` into the one that follows it, or a new Page into the first. False at the end.
  virtual bool next_page(Page& page) const = 0;
  // The size of the buffer that read() needs for these pages.
  virtual std::size_t buffer_bytes(std::uint64_t begin, std::uint64_t end) const = 0;
  // Appends the records of whole pages. They stay valid as long as the run and the buffer do.
  virtual void read(std::uint64_t begin, std::uint64_t end, char* buffer,
                    std::vector<std::string_view>& records) const = 0;
};

}  // namespace lode::internal
