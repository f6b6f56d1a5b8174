#pragma once

#include <optional>

#include "core/io/streams/ordered_writer.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// The bytes of the openings and ids of `records` records. Each id has one digit, and one more for
// every power of ten that it reaches.
inline std::uint64_t size_of_ids(std::string_view opening, std::uint64_t first_id,
                                 std::uint64_t records) {
  const std::uint64_t end = first_id + records;
  std::uint64_t bytes = records * (opening.size() + 1);
  for (std::uint64_t power = 10; power < end; power *= 10) bytes += end - std::max(first_id, power);
  return bytes;
}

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
      return size_of_ids(opening_, first_id, records) + body_bytes;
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
  OrderedWriter* writer_;
  std::string_view opening_;
  Compressor compressor_;
  TextBuffer block_;
};

}  // namespace lode::internal
