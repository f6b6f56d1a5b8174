#pragma once

#include "core/io/streams/output.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// Gathers text, and writes it in large blocks. Call finish() at the end.
class BlockWriter {
 public:
  explicit BlockWriter(Output& output) : output_(&output) {}

  template <class Item>
  BlockWriter& operator<<(const Item& item) {
    constexpr std::size_t kBlockBytes = 1 << 17;
    if ((text_ << item).size() >= kBlockBytes) finish();
    return *this;
  }

  void finish() {
    output_->write(text_.view());
    text_.truncate(0);
  }

 private:
  Output* output_;
  TextBuffer text_;
};

}  // namespace lode::internal
