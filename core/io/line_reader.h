#pragma once

#include <cstdint>
#include <string_view>

#include "core/base/error.h"
#include "core/io/text_source.h"

namespace lode {

// A text one line at a time.
class LineReader {
 public:
  explicit LineReader(TextSource& source) : source_(&source) {}

  // False at the end.
  bool next() {
    if (rest_.empty()) {
      if (!source_->next(block_)) return false;
      rest_ = block_.text;
      number_ = block_.first_line - 1;
    }
    text_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(text_.size() + 1);
    if (text_.ends_with('\r')) text_.remove_suffix(1);
    ++number_;
    return true;
  }

  // Without its end. Valid until next().
  std::string_view text() const { return text_; }
  std::uint64_t number() const { return number_; }

  [[noreturn]] void refuse(std::string_view message) const {
    throw InputError(source_->name(), number_ == 0 ? 1 : number_, message);
  }

 private:
  TextSource* source_;
  TextBlock block_;
  std::string_view rest_;
  std::string_view text_;
  std::uint64_t number_ = 0;
};

}  // namespace lode
