#pragma once

#include <string>
#include <string_view>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// A text one line at a time.
class LineReader {
 public:
  explicit LineReader(TextSource& source) : source_(&source) {}

  // False at the end.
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

  // The same for the next line that is not blank, which it trims.
  bool next_filled() {
    while (next()) {
      if (!(text_ = trimmed(text_)).empty()) return true;
    }
    return false;
  }

  // Without its end. Valid until next().
  std::string_view text() const { return text_; }
  std::uint64_t number() const { return number_; }
  bool has_ended() const { return has_ended_; }
  const std::string& name() const { return source_->name(); }

  // The text of a field of this line, as to_field() wrote it.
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
