#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "core/io/streams/compression.h"
#include "core/io/streams/descriptor.h"
#include "core/io/streams/output.h"
#include "core/io/streams/positional_file.h"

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

  // These are for writers that compress by themselves: their `bytes` go to the file as they are.
  Compression compression() const { return compression_; }
  void append(std::string_view bytes);
  // Whether this is a regular file of lode's own making. Only then may the next two be called.
  bool has_offsets() const { return positional_.has_value(); }
  // Returns the offset of `bytes` more bytes at the end. Calls must not overlap.
  std::uint64_t reserve(std::uint64_t bytes);
  // Fills reserved space. Any number of threads may call it at once.
  void write_at(std::uint64_t offset, std::string_view bytes);

  // These two let other processes write too, if has_offsets(). They need a way to the file: the
  // first gives its descriptor, and the second gives it a hidden name, which the commit takes away.
  int descriptor() const { return file_.get(); }
  const std::string& hidden_name();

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
  void trim();
  void move_to(const std::string& target);
  [[noreturn]] void refuse(std::string_view action) const;

  std::string name_;
  std::string target_;  // The final path, with links resolved. It is empty when writing directly.
  std::string temporary_;
  Descriptor file_;
  std::optional<PositionalFile> positional_;
  std::uint64_t size_ = 0;  // All that has been reserved.
  Compression compression_;
  Compressor compressor_{compression_};
  bool is_empty_ = true;
  bool has_given_up_ = false;
  std::stop_token stop_;
  std::string record_end_;  // Set by give_up_on_stop(), and otherwise empty.
};

}  // namespace lode::internal
