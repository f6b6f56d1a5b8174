#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/io/streams/output_file.h"
#include "lode/run.h"

namespace lode::internal {

// What a lode::Output stands for.
class OutputState {
 public:
  // Only the root writes, and the other ranks' outputs discard what they get.
  enum class Kind { kFile, kFolder, kDiscarded };

  OutputState(std::string path, Kind kind);

  const std::string& path() const { return path_; }
  const std::string& name() const { return name_; }
  bool is_folder() const { return kind_ == Kind::kFolder; }
  bool is_discarded() const { return kind_ == Kind::kDiscarded; }
  bool is_terminal() const { return file_ && file_->is_terminal(); }
  // In any of some endings, which blanks part. Case and a compression's ending do not count.
  bool ends_with(std::string_view endings) const;

  // Throws UsageError for a folder, and after the commit.
  OutputFile& file();
  // The same for a job, which must not add to what an earlier one has left when it failed.
  OutputFile& claim();
  // A result that was interrupted leaves an older file in place. One that a limit has cut short was
  // asked for, and replaces it.
  void commit(StopReason reason = StopReason::kNone);

  // Until the commit, these throw UsageError if the path names this output's file.
  void refuse_replacing(const std::string& input_path) const;
  void protect_from(const std::string& output_path) const;

 private:
  std::string path_;
  std::string name_;
  Kind kind_;
  std::optional<OutputFile> file_;
};

}  // namespace lode::internal
