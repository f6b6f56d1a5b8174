#include "core/api/src/run/output.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "core/api/src/boundary.h"
#include "core/api/src/run/run.h"
#include "core/io/fields.h"

namespace lode::internal {
namespace {

// The files that are read when the input is a folder.
constexpr std::array kFolderInputEndings = {"_A.txt", "_indicator.txt", "_labels.txt"};

// Devices and pipes are never replaced, so they may be named twice.
void refuse_same_file(const std::string& written, const std::string& kept) {
  namespace fs = std::filesystem;
  std::error_code failed;
  if (kept.empty() || written.empty() || kept == "-" || written == "-" ||
      (fs::exists(written, failed) && !fs::is_regular_file(written, failed))) {
    return;
  }
  const fs::path target = fs::weakly_canonical(fs::absolute(written), failed);
  const fs::path original = fs::weakly_canonical(fs::absolute(kept), failed);
  const auto ends_target = [&](std::string_view ending) {
    return target.native().ends_with(ending);
  };
  const bool is_in_folder = fs::exists(target, failed) &&
                            fs::equivalent(target.parent_path(), original, failed) &&
                            std::ranges::any_of(kFolderInputEndings, ends_target);
  if (target.empty() || (target != original && !is_in_folder)) return;
  throw UsageError(
      fmt::format("writing {} would overwrite {}; choose another name", written, kept));
}

}  // namespace

OutputState::OutputState(std::string path, Kind kind)
    : path_(std::move(path)), name_(path_ == "-" ? "standard output" : path_), kind_(kind) {
  if (kind != Kind::kFolder) file_.emplace(kind == Kind::kFile ? path_ : "/dev/null");
}

bool OutputState::ends_with(std::string_view endings) const {
  std::string_view plain = path_;
  take_compression_suffix(plain);
  return std::ranges::any_of(split_at_blanks(endings), [&](std::string_view ending) {
    return lower_case(plain).ends_with(ending);
  });
}

OutputFile& OutputState::claim() {
  OutputFile& claimed = file();
  if (!claimed.is_empty()) {
    throw UsageError(name_ + " has been written to already; make a new Output for each result");
  }
  return claimed;
}

OutputFile& OutputState::file() {
  if (file_) return *file_;
  throw UsageError(name_ + (is_folder()
                                ? " is a folder, and this result is one file; name a file"
                                : " has been committed; make a new Output for each result"));
}

void OutputState::commit(StopReason reason) {
  if (reason == StopReason::kRequested && kind_ == Kind::kFile) {
    name_ = file().commit_beside_older();
  } else {
    file().commit();
  }
  file_.reset();
}

void OutputState::refuse_replacing(const std::string& input_path) const {
  if (file_) refuse_same_file(path_, input_path == "-" ? "/dev/stdin" : input_path);
}

void OutputState::protect_from(const std::string& output_path) const {
  if (!file_) return;
  if (path_ == "-" && output_path == "-") {
    throw UsageError("two outputs would both go to standard output; name a file for one");
  }
  refuse_same_file(output_path, path_);
}

}  // namespace lode::internal

namespace lode {

using internal::Access;
using internal::OutputState;
using internal::with_public_errors;

Output::Output(const std::string& path)
    : state_(with_public_errors(
          [&] { return std::make_shared<OutputState>(path, OutputState::Kind::kFile); })) {}

Output::Output(const char* path) : Output(std::string(path)) {}

Output::Output(const std::string& path, const Run& run)
    : state_(with_public_errors([&] { return Access::state(run)->open_output(path); })) {}

Output Output::folder(const std::string& path) {
  return Access::handle<Output>(std::make_shared<OutputState>(path, OutputState::Kind::kFolder));
}

std::string Output::name() const { return Access::state(*this)->name(); }
bool Output::is_terminal() const { return Access::state(*this)->is_terminal(); }

void Output::write(std::string_view text) const {
  with_public_errors([&] { Access::state(*this)->file().write(text); });
}

void Output::commit() const {
  with_public_errors([&] { Access::state(*this)->commit(); });
}

}  // namespace lode
