#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/cluster/load/local_input.h"
#include "core/cluster/pattern_wire.h"
#include "core/io/streams/output_file.h"
#include "core/mining/reporter.h"

namespace lode::internal {

// The finished levels of a run, in a folder that only the root touches. docs/formats.md has the
// format. A level holds every pattern of its size that the search has reached, so it can go on from
// the last.
class Checkpoint {
 public:
  struct Saved {
    std::vector<CodeEdge> code;
    std::uint64_t support;
  };

  // A collective. Throws InputError if the folder belongs to another input or other options.
  Checkpoint(const LocalInput& input, const Query& query, const EdgeTypes& types,
             const DistributedContext& distributed, const Parallel& parallel);

  std::uint32_t levels() const { return levels_; }

  // Reports the patterns of the saved levels again, so that a resumed run's output is complete.
  void replay(Reporter& reporter) const;
  // A collective. Gives every rank the last level, a block at a time.
  void read_last_level(const std::function<void(std::span<const Saved>)>& visit) const;

  // `is_wanted` is false for a pattern that is frequent but not to be reported.
  void add(const FoundPattern& found, bool is_wanted);
  // Saves the levels up to this one, each whole or not at all.
  void finish_levels(std::uint32_t last);

 private:
  struct OpenLevel {
    explicit OpenLevel(const std::string& path) : file(path) {}
    void write_block();

    OutputFile file;
    PatternPacker packer;
  };

  using Visit = std::function<void(const FoundPattern&, bool is_wanted)>;

  void open_folder(const Query& query, std::uint64_t fingerprint, const Parallel& parallel);
  std::string path_of(std::uint32_t level) const;
  OpenLevel& open_level(std::uint32_t level);
  void read_blocks(std::uint32_t level, const std::function<void(const Bytes&)>& visit) const;
  void unpack(std::uint32_t level, const Bytes& block, const Visit& visit) const;
  bool names_real_graphs(const FoundPattern& found) const;
  [[noreturn]] void refuse_level(std::uint32_t level) const;

  const LocalInput& input_;
  const EdgeTypes& types_;
  Cluster& cluster_;
  std::filesystem::path folder_;
  std::uint32_t levels_ = 0;
  std::map<std::uint32_t, OpenLevel> open_;
};

}  // namespace lode::internal
