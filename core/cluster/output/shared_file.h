#pragma once

#include <optional>

#include "core/io/streams/output_file.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// The root's output file, open on every rank.
class SharedFile {
 public:
  // A collective, for which the root gives the file. It is empty on all ranks unless all can reach
  // the file, on a file system that keeps the writes of several hosts apart.
  static std::optional<SharedFile> open(OutputFile* at_root, Cluster& cluster);

  Compression compression() const { return compression_; }
  // On the root alone: see OutputFile::reserve().
  std::uint64_t reserve(std::uint64_t bytes) { return at_root_->reserve(bytes); }
  void write_at(std::uint64_t offset, std::string_view bytes);
  // Call it after this rank's last write. Network file systems report a full disk as late as this.
  bool close() { return !descriptor_.valid() || ::close(descriptor_.release()) == 0; }

 private:
  OutputFile* at_root_ = nullptr;
  Compression compression_ = Compression::kNone;
  std::string name_;
  Descriptor descriptor_;
};

}  // namespace lode::internal
