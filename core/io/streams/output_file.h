#pragma once

#include <stop_token>
#include <string>
#include <string_view>

#include "core/io/streams/compression.h"
#include "core/io/streams/descriptor.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// A file that appears under its name only at commit(); until then an older one stays whole. Where
// the file system allows, it has no name at all before that, so a killed run leaves nothing behind.
// Standard output ("-"), pipes and devices are written directly. ".gz" and ".zst" are compressed.
class OutputFile : public Output {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() override;

  void write(std::string_view text) override;

  // After this call, a stop request ends a write that is blocked on a full pipe, by throwing
  // ClosedPipe. Writing ends only after a `record_end`, so the pipe holds whole records.
  void give_up_on_stop(std::stop_token stop, std::string_view record_end);

  void commit();
  // Commits the file, and waits until it is on the disk and would survive a power cut.
  void commit_durably();
  // Commits an interrupted result, which must not replace an older file. If there is one,
  // ".partial" is added to the result's name, and a number too if that name is taken. Returns the
  // name used.
  std::string commit_beside_older();

  const std::string& name() const { return name_; }
  bool is_empty() const { return is_empty_; }
  bool is_terminal() const { return ::isatty(file_.get()) != 0; }

 private:
  void open_temporary();
  bool write_records(std::string_view text);
  void move_to(const std::string& target);
  [[noreturn]] void refuse(std::string_view action) const;

  std::string name_;
  std::string target_;  // The final path, with links resolved. It is empty when writing directly.
  std::string temporary_;
  Descriptor file_;
  Compression compression_ = Compression::kNone;
  bool is_empty_ = true;
  bool has_given_up_ = false;
  std::stop_token stop_;
  std::string record_end_;  // Set by give_up_on_stop(), and otherwise empty.
};

// Writes all of `text`. False on failure, with errno set.
bool write_fully(int descriptor, std::string_view text);

}  // namespace lode::internal
