#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <future>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/io/streams/mapped_write_cost.h"
#include "core/io/writers/patterns/record_writer.h"
#include "tests/support/scratch_folder.h"

namespace lode::internal::test {
namespace {

constexpr std::size_t kWriters = 8;
constexpr std::size_t kRecordsOfWriter = 4000;

std::string read_decompressed(const std::string& path) {
  const std::unique_ptr<ByteSource> source = decompress(open_file(path, {}));
  std::string text;
  std::vector<char> buffer(1 << 16);
  while (const std::size_t count = source->read(buffer)) text.append(buffer.data(), count);
  return text;
}

std::string record_body(std::size_t writer, std::size_t number) {
  return " " + std::to_string(writer) + " " + std::to_string(number) +
         std::string(number % 70, '.') + "\n";
}

void write_from_many_threads(OrderedWriter& ordered) {
  Parallel{.threads = kWriters}.for_each(kWriters, [&](std::size_t thread) {
    Random random(thread);
    RecordWriter writer(ordered, "#");
    for (std::size_t next = 0; next < kRecordsOfWriter;) {
      std::vector<std::string> bodies(
          std::min<std::size_t>(1 + random.below(200), kRecordsOfWriter - next));
      std::uint64_t bytes = 0;
      for (std::string& body : bodies) {
        body = record_body(thread, next++);
        bytes += body.size();
      }
      writer.write(bodies.size(), bytes, [&](std::size_t i) { return bodies[i]; });
    }
  });
}

void expect_whole_records_in_order(std::string_view text) {
  std::vector<std::size_t> seen(kWriters);
  for (std::size_t id = 0; id < kWriters * kRecordsOfWriter; ++id) {
    const std::string start = "#" + std::to_string(id);
    const auto writer = static_cast<std::size_t>(text.at(start.size() + 1) - '0');
    const std::string record = start + record_body(writer, seen.at(writer)++);
    ASSERT_EQ(text.substr(0, record.size()), record);
    text.remove_prefix(record.size());
  }
  EXPECT_TRUE(text.empty());
}

// While it lives, a write past `bytes` fails.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    ::getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    ::setrlimit(RLIMIT_FSIZE, &limit);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;
  ~FileSizeLimit() {
    ::setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  sighandler_t handler_;
  rlimit before_{};
};

TEST(OrderedWriter, KeepsIdsInTheOrderOfTheFile) {
  const ScratchFolder folder;
  for (const char* name : {"out.txt", "out.gz", "out.zst"}) {
    for (const std::size_t most_parked_bytes : {0U, 2000U, 1U << 20}) {
      OutputFile file(folder.path() / name);
      OrderedWriter ordered(file, most_parked_bytes);
      write_from_many_threads(ordered);
      file.commit();
      expect_whole_records_in_order(read_decompressed(folder.path() / name));
    }
  }
}

TEST(OrderedWriter, KeepsIdsInTheOrderOfAPipe) {
  const ScratchFolder folder;
  for (const char* name : {"pipe", "pipe.gz"}) {
    const std::string path = folder.path() / name;
    ASSERT_EQ(::mkfifo(path.c_str(), 0600), 0);
    auto text = std::async(std::launch::async, read_decompressed, path);
    OutputFile file(path);
    file.give_up_on_stop({}, "\n");
    OrderedWriter ordered(file);
    write_from_many_threads(ordered);
    file.commit();
    expect_whole_records_in_order(text.get());
  }
}

TEST(OrderedWriter, ParksABlockThatComesEarly) {
  const ScratchFolder folder;
  OutputFile file(folder.path() / "out.zst");
  OrderedWriter ordered(file);
  Compressor compressor(ordered.compression());
  const auto size = [](std::uint64_t /*first_id*/) { return 1; };
  const std::array tickets{ordered.take_ticket(1, size), ordered.take_ticket(1, size),
                           ordered.take_ticket(1, size)};
  ordered.write(tickets[2], compressor.compress("c"));
  ordered.write(tickets[1], compressor.compress("b"));
  ordered.write(tickets[0], compressor.compress("a"));
  file.commit();
  EXPECT_EQ(read_decompressed(folder.path() / "out.zst"), "abc");
}

TEST(OrderedWriter, AFailedWriteEndsEveryThread) {
  const ScratchFolder folder;
  const FileSizeLimit limit(20'000);
  for (const std::filesystem::path& path :
       {folder.path() / "out.txt", folder.path() / "out.gz", std::filesystem::path("/dev/full")}) {
    OutputFile file(path);
    OrderedWriter ordered(file, 0);
    EXPECT_THROW(write_from_many_threads(ordered), OutputError) << path;
  }
}

TEST(PositionalFile, MixesMappingsAndWriteCalls) {
  if (measure_mapped_write_percent() == 0) GTEST_SKIP() << "mappings are not used in $TMPDIR";
  const ScratchFolder folder;
  const std::string path = folder.write("out", "");
  const Descriptor descriptor(::open(path.c_str(), O_RDWR | O_CLOEXEC));
  PositionalFile file(descriptor.get());
  std::string text(2 * PositionalFile::kWindowBytes + 12'345, ' ');
  for (std::size_t i = 0; i < text.size(); ++i) text[i] = static_cast<char>('a' + i % 23);
  // Blocks of this size share pages with their neighbours, and some cross from window to window.
  constexpr std::size_t kBlock = 100'003;
  Parallel{.threads = 4}.for_ranges(text.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    const std::string_view block = std::string_view(text).substr(begin, end - begin);
    EXPECT_TRUE(begin / kBlock % 3 == 0 ? file.write(begin, block)
                                        : file.write_mapped(begin, block));
  });
  ASSERT_TRUE(file.trim(text.size()));
  EXPECT_TRUE(read_decompressed(path) == text);
}

TEST(PositionalFile, ReservesNothingPastALimitOnFileSizes) {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "");
  const Descriptor descriptor(::open(path.c_str(), O_RDWR | O_CLOEXEC));
  PositionalFile file(descriptor.get());
  const FileSizeLimit limit(10);
  EXPECT_FALSE(file.write_mapped(0, "within"));
  EXPECT_TRUE(file.write(0, "within"));
  EXPECT_FALSE(file.write(6, "beyond"));
}

}  // namespace
}  // namespace lode::internal::test
