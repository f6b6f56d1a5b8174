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

  // Lets a stop end a write to a pipe that nobody reads, with ClosedPipe. It gives up only after a
  // `record_end`, so the pipe holds whole records.
  void give_up_on_stop(std::stop_token stop, std::string_view record_end);

  void commit();
  // The same, and waits until the file would outlast a power cut.
  void commit_durably();
  // For a result that was interrupted, and so must not replace an older file: if there is one, the
  // result gets ".partial", and a number if need be, added to its name. Returns where the result
  // is.
  std::string commit_beside_older();

  const std::string& name() const { return name_; }
  bool is_terminal() const { return ::isatty(file_.get()) != 0; }

 private:
  void open_temporary();
  bool write_records(std::string_view text);
  void move_to(const std::string& target);
  [[noreturn]] void refuse(std::string_view action) const;

  std::string name_;
  std::string target_;  // With links resolved. Empty when writing directly.
  std::string temporary_;
  Descriptor file_;
  Compression compression_ = Compression::kNone;
  bool is_empty_ = true;
  bool has_given_up_ = false;
  std::stop_token stop_;
  std::string record_end_;  // Empty unless writes may give up.
};

// Writes all of `text`. False on failure, with errno set.
bool write_fully(int descriptor, std::string_view text);

}  // namespace lode::internal
