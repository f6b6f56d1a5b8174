#include "core/io/readers/tables/rows.h"

#include "core/base/error.h"
#include "core/io/fields.h"

namespace lode::internal {
namespace {

// Moves `at` to the end of the text. If the text ends inside a quoted field, it stops at that
// field's opening quote instead.
void skip_closed_quotes(std::string_view text, char separator, std::size_t& at) {
  for (; (at = text.find('"', at)) != std::string_view::npos; ++at) {
    const std::size_t before =
        at == 0 ? std::string_view::npos : text.find_last_not_of(' ', at - 1);
    if (before != std::string_view::npos && text[before] != separator && text[before] != '\n') {
      continue;
    }
    std::size_t end = text.find('"', at + 1);
    while (end != std::string_view::npos && text[end + 1] == '"') end = text.find('"', end + 2);
    if (end == std::string_view::npos) return;
    at = end;
  }
}

}  // namespace

bool RowSplitter::next() {
  for (fields_.clear(); fields_.empty() && at_ != end_; ++at_) {
    line_ = next_line_++;
    has_broken_quote_ = false;
    while (is_padding(*at_)) ++at_;
    is_marked_ = *at_ == '#' || *at_ == '%';
    separator_ == kAnyBlanks ? split_between_blanks() : split_at_separators();
    width_ = fields_.size();
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  }
  return !fields_.empty();
}

void RowSplitter::split_at_separators() {
  for (;; ++at_) {
    while (is_padding(*at_)) ++at_;
    const bool is_quoted = *at_ == '"';
    if (is_quoted) fields_.push_back(take_quoted());
    const char* const start = at_;
    const char last = *at_ == '{' && starts_dictionary() ? '\n' : separator_;
    if (keeps_extensions_) {
      while (*at_ != last && *at_ != '\n') {
        if (!skip_extension()) ++at_;
      }
    }
    while (*at_ != last && *at_ != '\n') ++at_;
    const std::string_view rest = trimmed({start, at_});
    if (!is_quoted) fields_.push_back(rest);
    has_broken_quote_ = has_broken_quote_ || (is_quoted && !rest.empty());
    if (*at_ == '\n') return;
  }
}

void RowSplitter::split_between_blanks() {
  for (;;) {
    while (is_blank(*at_) && *at_ != '\n') ++at_;
    if (*at_ == '\n') return;
    const char* const start = at_;
    if (*at_ == '"') {
      fields_.push_back(take_quoted());
      has_broken_quote_ = has_broken_quote_ || !is_blank(*at_);
    } else if (fields_.size() >= 2 && !is_marked_ &&
               (*at_ == '{' || (*at_ == '#' && is_blank(at_[1])))) {
      // The rest of the line is a dictionary of attributes, as NetworkX writes it, or a comment.
      while (*at_ != '\n') ++at_;
      if (*start == '{') fields_.push_back(trimmed({start, at_}));
    } else {
      while (!is_blank(*at_)) ++at_;
      if (keeps_extensions_) skip_extension();
      fields_.emplace_back(start, at_);
    }
  }
}

bool RowSplitter::skip_extension() {
  if (*at_ != ' ' || at_[1] != '|' || is_blank(at_[2])) return false;
  char* end = at_ + 2;
  while (*end != '|' && *end != '\n') ++end;
  if (*end != '|' || (!is_blank(end[1]) && end[1] != separator_)) return false;
  at_ = end + 1;
  return true;
}

// NetworkX ends a row with a dictionary, and does not quote the separators in it.
bool RowSplitter::starts_dictionary() const {
  if (fields_.size() != 2 || at_[1] != '\'') return false;
  const std::string_view rest(at_, end_);
  return trimmed(rest.substr(0, rest.find('\n'))).ends_with('}');
}

std::string_view RowSplitter::take_quoted() {
  const bool spans_lines = separator_ != kAnyBlanks && !is_marked_;
  char* const start = ++at_;
  char* kept = start;
  for (; *at_ != '"' || at_[1] == '"'; ++at_) {
    if (*at_ == '\n' && (!spans_lines || at_ + 1 == end_)) {
      has_broken_quote_ = true;
      return {start, kept};
    }
    if (*at_ == '\n') ++next_line_;
    if (*at_ == '"') ++at_;
    if (*at_ != '\r') *kept++ = *at_;
  }
  ++at_;
  return without_formula_guard({start, kept});
}

bool next_whole_rows(TextSource& source, char separator, TextBlock& block) {
  constexpr std::size_t kLongestQuotedField = 16 << 20;
  if (!source.next(block)) return false;
  TextBlock more;
  for (std::size_t at = 0; separator != kAnyBlanks; block.text += more.text) {
    skip_closed_quotes(block.text, separator, at);
    if (at == std::string::npos) break;
    if (block.text.size() - at > kLongestQuotedField || !source.next(more)) {
      source.note_open_quote();
      break;
    }
  }
  return true;
}

}  // namespace lode::internal
