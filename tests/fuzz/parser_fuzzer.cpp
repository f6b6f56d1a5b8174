// One libFuzzer target for each parser, which LODE_FUZZED names. Bad input may only give an Error.
#include <filesystem>
#include <fstream>
#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/partition_file.h"
#include "core/io/readers/load.h"
#include "core/io/writers/writers.h"
#include "runtime/simulation/trace_text.h"
#include "tests/support/scratch_folder.h"

namespace lode::internal {
namespace {

// Like a pipe, it has no size.
class PipeSource : public ByteSource {
 public:
  explicit PipeSource(std::string_view bytes) : ByteSource("fuzzed"), rest_(bytes) {}

 protected:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t count = rest_.copy(buffer.data(), buffer.size());
    rest_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view rest_;
};

struct MemoryOutput : Output {
  void write(std::string_view more) override { text += more; }
  std::string text;
};

std::string to_text(const LoadedGraphs& loaded) {
  MemoryOutput output;
  write_tve(loaded, output);
  return output.text;
}

// What has been read must also survive being written and read again.
void check(const LoadedGraphs& loaded, const GraphOptions& options) {
  constexpr std::uint64_t kMostVertices = 10'000;
  if (loaded.vertices > kMostVertices) return;
  const std::string text = to_text(loaded);
  TextSource source(std::make_unique<PipeSource>(text), "");
  try {
    if (to_text(load_graphs(source, {options, "", GraphFormat::kTve}, {})) != text) std::abort();
  } catch (const Error&) {
    std::abort();
  }
}

void parse_trace(std::string_view text) try {
  TraceParser parser;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;
       text.remove_prefix(end + 1)) {
    parser.add_line(text.substr(0, end));
  }
  std::move(parser).finish();
} catch (const TraceError&) {
}

void parse(std::string_view parser, std::string_view bytes) {
  static const test::ScratchFolder folder;
  if (parser == "trace") return parse_trace(bytes);
  if (parser == "partition") {
    TextSource source(open_memory("parts", bytes), "");
    read_partition(source);
    return;
  }
  // The length chooses the options, so that plain samples serve as seeds.
  InputOptions options{.graph = {.directed = bytes.size() % 3 == 0,
                                 .parallel_edges = static_cast<ParallelEdges>(bytes.size() / 3 % 3),
                                 .keeps_loops = bytes.size() % 5 == 0,
                                 .keeps_vertex_names = true},
                       .skip_invalid = bytes.size() % 2 == 0};
  for (std::size_t i = 0; i < kFormatNames.size(); ++i) {
    if (kFormatNames[i].option == parser) options.format = static_cast<GraphFormat>(i);
  }
  const auto take_part = [&] {
    const std::string_view part = bytes.substr(0, bytes.find('~'));
    bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
    return part;
  };
  if (parser == "tudataset" || parser == "ogb") {
    const std::string_view files =
        parser == "ogb" ? "edge.csv num-node-list.csv num-edge-list.csv node-feat.csv "
                          "edge-feat.csv graph-label.csv"
                        : "s_A.txt s_graph_indicator.txt s_node_labels.txt s_edge_labels.txt "
                          "s_graph_labels.txt s_node_label_map.txt";
    for (const std::string_view file : split_at_blanks(files)) {
      const std::string_view part = take_part();
      const std::string path = folder.write("set/" + std::string(file), part);
      if (part.empty()) std::filesystem::remove(path);
    }
    return check(load_graphs(folder.path() / "set", options, {}), options.graph);
  }
  if (parser == "archive") {
    return check(load_graphs(folder.write("archive", bytes), options, {}), options.graph);
  }
  options.two_mode =
      bytes.size() % 7 == 0 && (parser == "edges" || parser == "mtx" || parser == "adjacency");
  if (parser == "edges" && bytes.find('~') != std::string_view::npos) {
    options.vertex_labels_path = folder.write("labels", take_part());
  }
  constexpr std::size_t kBlockBytes = 97;
  TextSource source(std::make_unique<PipeSource>(bytes), "", kBlockBytes);
  check(load_graphs(source, options, {}), options.graph);
}

}  // namespace

}  // namespace lode::internal

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    lode::internal::parse(LODE_FUZZED, {data, size});
  } catch (const lode::internal::Error&) {
  }
  return 0;
}
