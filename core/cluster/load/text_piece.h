#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/parallel.h"
#include "core/io/streams/text_source.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// One rank's lines of a file. The pieces of all ranks follow each other, and some may be empty.
class TextPiece {
 public:
  // A collective, in which each rank reads an equal range of bytes. It is empty on all ranks unless
  // the file is a regular one of plain text, with the line ends of Unix or Windows.
  static std::optional<TextPiece> read(const std::string& path, Cluster& cluster,
                                       const Parallel& parallel);

  std::string_view text() const {
    return std::string_view(bytes_.data(), bytes_.size()).substr(start_);
  }
  // What TextSource::peek() gives for the whole file.
  std::string_view sample() const { return sample_; }
  // The piece must outlive the result.
  TextSource open() const;

  // A collective. The text before `position` goes to the last earlier rank that keeps any of its
  // own. The root keeps all.
  void start_at(std::size_t position, Cluster& cluster);

 private:
  std::string path_;
  RawVector<char> bytes_;
  std::size_t start_ = 0;
  std::string sample_;
  std::uint64_t first_line_ = 1;
};

}  // namespace lode::internal
