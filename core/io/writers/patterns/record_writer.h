#pragma once

#include <optional>

#include "core/io/streams/ordered_writer.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// One thread's way into an OrderedWriter. It turns the bodies of records into a block with ids, and
// compresses and writes that block, all outside any lock.
class RecordWriter {
 public:
  // `opening` is the text before each id.
  RecordWriter(OrderedWriter& writer, std::string_view opening)
      : writer_(&writer), opening_(opening), compressor_(writer.compression()) {}

  // Writes body_of(0) to body_of(records - 1), which have `body_bytes` together. For `sequence`,
  // see OrderedWriter::take_ticket().
  template <class BodyOf>
  void write(std::size_t records, std::uint64_t body_bytes, const BodyOf& body_of,
             std::optional<std::uint64_t> sequence = std::nullopt) {
    const auto text_size = [&](std::uint64_t first_id) {
      return records * opening_.size() + total_digits(first_id, first_id + records) + body_bytes;
    };
    try {
      const auto ticket = writer_->take_ticket(records, std::cref(text_size), sequence);
      block_.truncate(0);
      for (std::size_t i = 0; i < records; ++i) {
        block_ << opening_ << ticket.first_id + i << body_of(i);
      }
      writer_->write(ticket, compressor_.compress(block_.view()));
    } catch (...) {
      writer_->fail(std::current_exception());
      throw;
    }
  }

 private:
  // The decimal digits of all numbers in [begin, end). Each has one, and one more for every power
  // of ten that it reaches.
  static std::uint64_t total_digits(std::uint64_t begin, std::uint64_t end) {
    std::uint64_t digits = end - begin;
    for (std::uint64_t power = 10; power < end; power *= 10) digits += end - std::max(begin, power);
    return digits;
  }

  OrderedWriter* writer_;
  std::string_view opening_;
  Compressor compressor_;
  TextBuffer block_;
};

}  // namespace lode::internal
