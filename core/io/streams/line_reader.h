#pragma once

#include <string>
#include <string_view>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// Reads a text one line at a time.
class LineReader {
 public:
  explicit LineReader(TextSource& source) : source_(&source) {}

  // Moves to the next line. Returns false at the end.
  bool next() {
    if (rest_.empty()) {
      has_ended_ = has_ended_ || !source_->next(block_);
      if (has_ended_) return false;
      rest_ = block_.text;
      number_ = block_.first_line - 1;
    }
    text_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(text_.size() + 1);
    if (text_.ends_with('\r')) text_.remove_suffix(1);
    ++number_;
    return true;
  }

  // Moves to the next line that is not blank, and trims it. Returns false at the end.
  bool next_filled() {
    while (next()) {
      if (!(text_ = trimmed(text_)).empty()) return true;
    }
    return false;
  }

  // The current line, without its line end. It is valid until next() is called.
  std::string_view text() const { return text_; }
  std::uint64_t number() const { return number_; }
  bool has_ended() const { return has_ended_; }
  const std::string& name() const { return source_->name(); }

  // Decodes a field of the current line, undoing any quoting by to_field().
  std::string unquoted(std::string_view field) const {
    std::string text(field);
    if (field.starts_with('"') && !from_json_string(field, text)) {
      refuse(
          quoted_excerpt(field) +
          R"( is a broken quoted field; close the quote, and write \" and \\ for " and \ in it)");
    }
    return text;
  }

  [[noreturn]] void refuse(std::string_view message) const {
    throw InputError(name(), number_ == 0 ? 1 : number_, message);
  }

 private:
  TextSource* source_;
  TextBlock block_;
  std::string_view rest_;
  std::string_view text_;
  std::uint64_t number_ = 0;
  bool has_ended_ = false;
};

}  // namespace lode::internal
