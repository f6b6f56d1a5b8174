#include "core/cluster/checkpoint/checkpoint.h"

#include <fmt/format.h>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/cluster/checkpoint/fingerprint.h"
#include "core/io/streams/byte_source.h"
#include "core/io/streams/compression.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

constexpr int kCheckpointVersion = 2;
constexpr std::size_t kCheckpointBlockBytes = 1 << 18;
constexpr std::size_t kLengthBytes = 8;

nlohmann::json identity_of(const LocalInput& input, const Query& query, const EdgeTypes& types,
                           std::uint64_t fingerprint) {
  const GraphSet& graphs = input.loaded.graphs;
  nlohmann::json alphabet = nlohmann::json::array();
  for (TypeId type = 0; type < types.size(); ++type) {
    const LabelTriple& labels = types[type].labels;
    alphabet.push_back({graphs.vertex_labels.text(labels.from),
                        graphs.edge_labels.text(labels.edge), graphs.vertex_labels.text(labels.to),
                        types[type].incoming});
  }
  return {{"format", "lode-checkpoint"},
          {"version", kCheckpointVersion},
          {"input", fmt::format("{:016x}", fingerprint)},
          {"options",
           {{"--setting", name_of(input.setting)},
            {"--directed", graphs.directed},
            {"--support", query.min_support},
            {"--min-edges", query.min_edges},
            {"--max-edges", query.max_edges},
            {"--max-vertices", query.max_vertices},
            {"--occurrences", query.occurrences},
            {"--lower-bounds", query.lower_bounds},
            {"--shape", query.shape},
            {"--closed", query.selection == Selection::kClosed},
            {"--maximal", query.selection == Selection::kMaximal},
            {"--top", query.reported_support},
            {"--embeddings", query.embeddings}}},
          {"edge_types", alphabet}};
}

// The stored keys are spelled as flags, such as "--max-edges" for the option max_edges.
std::string option_of_key(std::string_view key) {
  std::string field(key.substr(2));
  std::ranges::replace(field, '-', '_');
  return option_name(field);
}

// Why a run cannot go on from a checkpoint. Empty if it can.
std::string mismatch_of(const nlohmann::json& saved, const nlohmann::json& own) {
  const auto differs = [&](const std::string& path) {
    const nlohmann::json::json_pointer key(path);
    return !saved.contains(key) || saved[key] != own[key];
  };
  if (!saved.is_object() || differs("/format")) return "this is not a checkpoint's description";
  if (differs("/version")) return "the checkpoint is of a later version of lode";
  for (const auto& option : own["options"].items()) {
    if (differs("/options/" + option.key()) &&
        (option.key() != "--support" || !differs("/input"))) {
      return "the checkpoint was made with another " + option_of_key(option.key());
    }
  }
  if (differs("/input") || differs("/edge_types")) {
    return "the checkpoint is of another input, or of one that was read with other options";
  }
  return "";
}

}  // namespace

Checkpoint::Checkpoint(const LocalInput& input, const Query& query, const EdgeTypes& types,
                       const DistributedContext& distributed, const Parallel& parallel)
    : input_(input),
      types_(types),
      cluster_(distributed.cluster),
      folder_(distributed.options.checkpoint_folder) {
  const std::uint64_t fingerprint = fingerprint_of(input, cluster_);
  if (cluster_.is_root()) open_folder(query, fingerprint, parallel);
  levels_ = static_cast<std::uint32_t>(cluster_.sum({levels_})[0]);
  distributed.phase_stats.resumed_levels = levels_;
}

void Checkpoint::open_folder(const Query& query, std::uint64_t fingerprint,
                             const Parallel& parallel) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) {
    throw OutputError(
        folder_.string(),
        fmt::format("cannot make the checkpoint's folder: {}; check the path", error.message()));
  }
  const std::string path = folder_ / "checkpoint.json";
  nlohmann::json own = identity_of(input_, query, types_, fingerprint);
  while (std::filesystem::exists(path_of(levels_ + 1))) ++levels_;
  if (levels_ == 0 && !std::filesystem::exists(path)) {
    OutputFile file(path);
    file.write(own.dump(1) + "\n");
    file.commit_durably();
    return;
  }
  const auto saved = nlohmann::json::parse(std::ifstream(path), nullptr, false);
  // Version 1 differs in the fingerprint alone.
  if (saved.contains("version") && saved["version"] == 1) {
    own = identity_of(input_, query, types_, version_1_fingerprint_of(input_.request, parallel));
    own["version"] = 1;
  }
  const std::string mismatch = mismatch_of(saved, own);
  if (mismatch.empty()) return;
  throw InputError(path, mismatch + "; repeat the run that made it, or give another folder");
}

std::string Checkpoint::path_of(std::uint32_t level) const {
  return folder_ / fmt::format("level-{}.gz", level);
}

void Checkpoint::replay(Reporter& reporter) const {
  for (std::uint32_t level = 1; cluster_.is_root() && level <= levels_; ++level) {
    read_blocks(level, [&](const Bytes& block) {
      unpack(level, block, [&](const FoundPattern& found, bool is_wanted) {
        if (is_wanted) reporter.report(found);
      });
    });
  }
  reporter.flush();
}

void Checkpoint::read_last_level(const std::function<void(std::span<const Saved>)>& visit) const {
  const auto broadcast_block = [&](const Bytes& own) {
    const Bytes block = cluster_.broadcast(own);
    std::vector<Saved> patterns;
    unpack(levels_, block, [&](const FoundPattern& found, bool /*is_wanted*/) {
      const std::span<const CodeEdge> code = found.pattern.edges();
      patterns.push_back({{code.begin(), code.end()}, found.support});
    });
    if (!patterns.empty()) visit(patterns);
    return !patterns.empty();
  };
  if (cluster_.is_root()) read_blocks(levels_, broadcast_block);
  while (broadcast_block({})) {
  }
}

void Checkpoint::read_blocks(std::uint32_t level,
                             const std::function<void(const Bytes&)>& visit) const {
  // The file is read twice. A gzip checksum follows its data, so the first pass verifies the whole
  // file before the second uses any of it.
  for (const bool only_verifies : {true, false}) {
    const std::unique_ptr<ByteSource> file = decompress(open_file(path_of(level), {}));
    for (;;) {
      const std::string_view header = file->peek(kLengthBytes);
      if (header.size() < kLengthBytes) refuse_level(level);
      std::uint64_t length = 0;
      for (const char byte : header) length = (length << 8) | static_cast<unsigned char>(byte);
      file->skip(kLengthBytes);
      if (length == 0) break;
      Bytes block;
      while (block.size() < length) {
        const std::string_view piece =
            file->peek(std::min(length - block.size(), kCheckpointBlockBytes));
        if (piece.empty()) refuse_level(level);
        block += piece;
        file->skip(piece.size());
      }
      if (!only_verifies) visit(block);
    }
    if (!file->peek(1).empty()) refuse_level(level);
  }
}

void Checkpoint::unpack(std::uint32_t level, const Bytes& block, const Visit& visit) const try {
  PatternUnpacker patterns(types_);
  for (Unpacker message(block); !message.done();) {
    const bool is_wanted = message.wide() != 0;
    const FoundPattern found = patterns.next(message);
    if (found.pattern.edge_count() != level || !names_real_graphs(found)) refuse_level(level);
    visit(found, is_wanted);
  }
} catch (const BrokenMessage&) {
  refuse_level(level);
}

bool Checkpoint::names_real_graphs(const FoundPattern& found) const {
  return std::ranges::all_of(found.graphs,
                             [&](GraphId graph) { return graph < input_.loaded.graph_count; });
}

void Checkpoint::refuse_level(std::uint32_t level) const {
  throw InputError(path_of(level),
                   "this level of the checkpoint is damaged; delete it and the higher levels");
}

Checkpoint::OpenLevel& Checkpoint::open_level(std::uint32_t level) {
  const auto known = open_.find(level);
  return (known != open_.end() ? known : open_.try_emplace(level, path_of(level)).first)->second;
}

void Checkpoint::OpenLevel::write_block() {
  const Bytes block = packer.take();
  Bytes header;
  for (std::size_t i = kLengthBytes; i-- > 0;) header += static_cast<char>(block.size() >> (8 * i));
  file.write(header + block);
}

void Checkpoint::add(const FoundPattern& found, bool is_wanted) {
  if (!cluster_.is_root()) return;
  OpenLevel& level = open_level(found.pattern.edge_count());
  level.packer.message() << (is_wanted ? 1 : 0);
  level.packer.add(found);
  if (level.packer.message().size() >= kCheckpointBlockBytes) level.write_block();
}

void Checkpoint::finish_levels(std::uint32_t last) {
  for (; levels_ < last; ++levels_) {
    if (!cluster_.is_root()) continue;
    OpenLevel& level = open_level(levels_ + 1);
    if (level.packer.message().size() > 0) level.write_block();
    level.write_block();
    level.file.commit_durably();
    open_.erase(levels_ + 1);
  }
}

}  // namespace lode::internal
