#include "core/io/readers/load.h"

#include <gmock/gmock.h>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/compression.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

std::string compress(std::string_view data, Compression compression) {
  return std::string(Compressor(compression).compress(data));
}

using testing::ElementsAre;
using testing::HasSubstr;
using namespace std::string_literals;

// Also in blocks of a few bytes, so that every boundary is met.
LoadedGraphs read_text(std::string_view text, const GraphOptions& options = {}) {
  const ScratchFolder folder;
  const std::string file = folder.write("in.txt", text);
  TextSource whole(open_file(file, {}), "");
  LoadedGraphs loaded = load_graphs(whole, {options, "", GraphFormat::kTve}, {});
  for (const std::size_t block_bytes : {1U, 7U}) {
    TextSource pieces(open_file(file, {}), "", block_bytes);
    EXPECT_TRUE(to_test_graphs(load_graphs(pieces, {options, "", GraphFormat::kTve}, {3}).graphs) ==
                to_test_graphs(loaded.graphs));
  }
  return loaded;
}

std::string error_of(std::string_view text) {
  try {
    read_text(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::vector<std::string> names_of(const GraphSet& graphs) {
  std::vector<std::string> names;
  for (GraphId id = 0; id < graphs.size(); ++id) names.emplace_back(graphs.name(id));
  return names;
}

std::string utf16(std::string_view ascii, bool little_endian) {
  std::string wide;
  for (const char c : ascii) wide += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return wide;
}

constexpr std::string_view kPlain = "t # 0\nv 0 C\nv 1 O\ne 0 1 2\nt # 1\nv 0 N\n";

TEST(TveReader, ReadsEveryFormAlike) {
  const TestGraphs expected = {{{"C", "O"}, {{0, 1, "2"}}}, {{"N"}, {}}};
  const std::vector<std::string> forms = {
      std::string(kPlain),
      std::string(kPlain) + "t # -1\n",
      "t # 0 active\nv 0 C\nv 1 O\ne 0 1 2\nt # 1 inactive\nv 0 N",
      "t\nv 1 C\nv 2 O\nu 2 1 2\nt\nv 1 N\n",
      "# t 1\nv 0 C\nv 1 O\ne 0 1 2\n# t 2\nv 0 N\n",
      "# t 1\nt # 1\nv 0 C\nv 1 O\n# t 7\ne 0 1 2\nt # 2\nv 0 N\n",
      "# t 1 active\nv 0 C\n# t test\nv 1 O\ne 0 1 2\n# t 2 inactive\nv 0 N\n",
      "t 0 2\nv 0 C\nv 1 O\ne 0 1 2\nt 1 1\nv 0 N\n",
      "t 2 1\nv 0 C 1\nv 1 O 1\ne 0 1 2\nt 1 0\nv 0 N 0\n",
      "t # 0 * 5\nv 0 C\nv 1 O\ne 0 1 2\nx 1 2\n\nt # 1 * 4\nv 0 N\nx 3\n\n",
      "v 7 C\nv 3 O\ne 3 7 2\nt # -10\nv 100000000000 N\n",
      "t # a\nv 07 C\nv 7 O\ne 07 7 2\nt # -1 x\nv \"the atom\" \"N\"\n",
      "% note\n\n  T\t#\t0 \r\nV\t0\tC # carbon\r\nv 1  O\t\r\n// c\r\nE 0 1 2 \r\n#\r\nt #1\r\nv "
      "0 N\r\n\r\n",
      "t # 0\rv 0 C\rv 1 O\re 0 1 2\rt # 1\rv 0 N\r",
      "\xEF\xBB\xBFt # 0\nv 0 C\nv 1 O\ne 0 1 2\n\xEF\xBB\xBFt # 1\nv 0 N\n",
      "\xFF\xFE" + utf16(kPlain, true),
      "\xFE\xFF" + utf16(kPlain, false),
      utf16(kPlain, true),
      compress(kPlain, Compression::kZstd),
      compress(kPlain.substr(0, 9), Compression::kGzip) +
          compress(kPlain.substr(9), Compression::kGzip),
  };
  for (const std::string& form : forms) {
    const LoadedGraphs loaded = read_text(form);
    EXPECT_TRUE(to_test_graphs(loaded.graphs) == expected) << form;
    EXPECT_THAT(loaded.warnings, testing::IsEmpty()) << form;
  }
}

TEST(TveReader, KeepsLabelsAndNamesAsWritten) {
  const LoadedGraphs loaded =
      read_text("t # mol-1\nv 0 -1\nv 1 1.50\nv 2 01\nv 3 Ω\ne 0 1 #\nt\nt 9 0\nt 1 0\nv 0 x 0\n");
  EXPECT_THAT(to_test_graphs(loaded.graphs)[0].labels, ElementsAre("-1", "1.50", "01", "Ω"));
  EXPECT_EQ(loaded.graphs.edge_labels.text(0), "#");
  EXPECT_THAT(names_of(loaded.graphs), ElementsAre("mol-1", "1", "9", "3"));
}

// Lines with single spaces take a shorter way through the parser than those with tabs.
TEST(TveReader, TellsIdsApartWhateverTheSeparator) {
  const std::vector<std::string> ids = {"0",  "00",        "7",          "007",
                                        "7x", "999999999", "2147483648", "4294967303"};
  for (const std::string gap : {" ", "\t"}) {
    std::string text;
    TestGraph expected;
    for (std::uint32_t i = 0; i < ids.size(); ++i) {
      text.append("v ").append(ids[i]).append(gap).append(ids[i]).append("\r\n");
      expected.labels.push_back(ids[i]);
      if (i == 0) continue;
      text.append("e ").append(ids[i - 1]).append(gap).append(ids[i]).append(" \"a\"\n");
      text.append("e ").append(ids[i]).append(gap).append(ids[i - 1]).append(" a\n");
      expected.edges.push_back({i - 1, i, "a"});
    }
    EXPECT_TRUE(to_test_graphs(read_text(text).graphs) == TestGraphs{expected});
  }
}

TEST(TveReader, ReadsAnAmbiguousHeaderAsTheEarlierOnes) {
  const std::string triangle = "t 3 3\nv 0\nv 1\nv 2\ne 0 1\ne 1 2\ne 0 2\n";
  EXPECT_THAT(names_of(read_text("t 1 0\nv 0\n" + triangle).graphs), ElementsAre("0", "1"));
  EXPECT_THAT(names_of(read_text("t 2 1\nv 0\n" + triangle).graphs), ElementsAre("2", "3"));
}

TEST(TveReader, ReadsBackAnyField) {
  for (const std::string& label :
       {""s, "New York"s, "\"quoted\""s, "a\"b"s, "a\\ b"s, "two\nlines"s, "\t"s, "</script>"s}) {
    EXPECT_EQ(read_text("v 0 " + to_field(label) + "\n").graphs.vertex_labels.text(0), label);
  }
}

TEST(TveReader, GivesMissingAndIgnoredLabelsZero) {
  const TestGraphs expected = {{{"0", "0"}, {{0, 1, "0"}}}};
  EXPECT_TRUE(to_test_graphs(read_text("v 0\nv 1\ne 0 1").graphs) == expected);
  EXPECT_TRUE(to_test_graphs(read_text("v 0 A\nv 1 B\ne 0 1 x\ne 1 0 y\n",
                                       {.ignore_vertex_labels = true, .ignore_edge_labels = true})
                                 .graphs) == expected);
}

TEST(TveReader, WarnsOfWhatItAssumesOrLeaves) {
  EXPECT_THAT(read_text("v 0 A\nt # -1\n\nv 1 B\n").warnings,
              ElementsAre(HasSubstr("in.txt:2: 't # -1' ends the input, so line 4")));
  EXPECT_THAT(read_text("v 0 A\nv 1\n").warnings,
              ElementsAre(HasSubstr("in.txt:2: this vertex has no label")));
  EXPECT_THAT(read_text("v 0 A\nt -1\n").warnings, ElementsAre(HasSubstr(":2: only exactly")));
  const LoadedGraphs western = read_text("v 0 A\nv 1 caf\xE9\n");
  EXPECT_EQ(western.graphs.vertex_labels.text(1), "café");
  EXPECT_THAT(western.warnings, ElementsAre(HasSubstr("in.txt:2: this is not UTF-8")));
}

TEST(TveReader, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "in.txt: there is no graph"},
      {"t # 0\nhello\n", "in.txt:2: 'hello' is not a line"},
      {"t # 0\nv\n", ":2: 'v' has no vertex id"},
      {"t # 0\nv 0 A\ne 0", ":3: 'e 0' does not name two"},
      {"e 0 1\n", ":1: the edge names vertex '0'"},
      {"t # 0\nv 0 A\nv 1 A\nt # 1\nv 0 A\ne 0 1\n", ":6: the edge names vertex '1'"},
      {"v a A\nv b A\nv a A\n", ":3: vertex 'a' is declared twice"},
      {"v 0 A\nv 5 A\nv 0 A\n", ":3: vertex '0' is declared twice"},
      {"v 0 New York\n", ":1: 'v 0 New York' has more than"},
      {"t # 0\nv 0 Route 66\n", ":2: the vertex has more than"},
      {"t 0 1\nv 0 Route 66\n", ":2: the vertex has more than"},
      {"v 0 A\nv 1 A\ne 0 1 x 0.5\n", ":3: 'e 0 1 x 0.5' has more than"},
      {"v 0 \"open\n", ":1: 'v 0 \"open' has a broken quoted"},
      {"t 3 2\nv 0 A 1\nv 1 A 2\nv 2 A 1\ne 0 1\n", ":1: the header is neither"},
      {"t 4000000000 9\nv 0 A 1\n", ":1: the header is neither"},
      {"v 0 A\nv 1 A\nv 2 A\ne 0 1 x\ne 1 2", ":5: the file ends in the only edge without a label"},
      {"v 0 A\n\0\n"s, ":2: there is a NUL byte"},
      {"v 0 é\nv 1 \xE9\n", ":2: this line is not UTF-8"},
      {"\xFF\xFE" + utf16("v 0 A\n", true) + "v", ":2: this is not valid UTF-16LE"},
      {"PK\x03\x04....", "an archive"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(error_of(text), HasSubstr(message));
}

TEST(TveReader, RefusesEveryTruncationOfACompressedFile) {
  for (const Compression compression : {Compression::kGzip, Compression::kZstd}) {
    const std::string whole = compress(kPlain, compression);
    for (std::size_t size = 4; size < whole.size(); ++size) {
      EXPECT_THAT(error_of(whole.substr(0, size)), HasSubstr("truncated")) << size;
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
