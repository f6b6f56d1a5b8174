#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

#include "runtime/simulation/trace.h"

namespace lode::internal {

// The trace file, as docs/formats.md describes it. `write` gets it in blocks.
void write_trace(const Trace& trace, const std::function<void(std::string_view)>& write);

class TraceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Both functions throw TraceError, whose message leaves the file and the line to the caller.
class TraceParser {
 public:
  void add_line(std::string_view line);
  Trace finish() &&;

 private:
  class Words;

  void read_header(Words& words);
  void read_overhead(Words& words);
  void read_node(Words& words);
  void check_search_is_whole() const;
  Nanoseconds read_time(std::string_view word);

  Trace trace_;
  bool has_header_ = false;
  bool has_end_ = false;
  Nanoseconds total_time_ = 0;
  std::vector<Step> steps_;
};

}  // namespace lode::internal
