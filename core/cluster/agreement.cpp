#include "core/cluster/agreement.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/io/streams/byte_source.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// The device is left out, because nodes number a shared file system differently. It is empty for
// all but a regular file.
Bytes identity_of_file(const std::string& path) {
  struct stat status {};
  if (path == "-" || ::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

// The sum of the hashes of every `step`-th block, from block `first` on.
std::uint64_t hash_blocks(const ByteSource& file, std::uint64_t first, std::uint64_t step) {
  constexpr std::size_t kBlockBytes = 1 << 20;
  std::uint64_t sum = 0;
  std::string block(kBlockBytes, '\0');
  for (std::uint64_t i = first; i * kBlockBytes < file.file_size(); i += step) {
    const std::string_view bytes(block.data(), file.read_at(i * kBlockBytes, block));
    sum += mix_bits(std::hash<std::string_view>()(bytes) + mix_bits(i));
  }
  return sum;
}

}  // namespace

void require_same_options(std::string_view job, const NamedValues& options, Cluster& cluster) {
  Packer own;
  own.text(job);
  for (const auto& [name, value] : options) own.text(value);
  const Bytes at_root = cluster.broadcast(own.take());
  Unpacker expected(at_root);
  std::string difference = expected.text() == job ? "" : "command";
  for (std::size_t i = 0; difference.empty() && i < options.size(); ++i) {
    if (expected.text() != options[i].second) difference = option_name(options[i].first);
  }
  const std::vector<Bytes> differences = cluster.all_gather(difference);
  const auto first = std::ranges::find_if_not(differences, &Bytes::empty);
  if (first == differences.end()) return;
  throw UsageError(fmt::format(
      "rank {} was given another {} than rank 0; give every rank the same, or use {} for "
      "separate runs",
      first - differences.begin(), *first, option_name("alone")));
}

void require_same_content(const std::string& path, Cluster& cluster, const std::stop_token& stop) {
  const Bytes own = identity_of_file(path);
  const std::vector<Bytes> identities = cluster.all_gather(own);
  const auto sharing = static_cast<std::uint64_t>(std::ranges::count(identities, own));
  // Anything but a regular file is read by the root alone.
  if (sharing == cluster.size() || identities[0].empty()) return;
  Packer hash;
  share_input_error(cluster, [&] {
    const auto turn = std::count(identities.begin(), identities.begin() + cluster.rank(), own);
    hash << hash_blocks(*open_file(path, stop), static_cast<std::uint64_t>(turn), sharing);
  });
  const std::vector<Bytes> hashes = cluster.all_gather(hash.take());
  std::map<Bytes, std::uint64_t> sums;
  for (unsigned rank = 0; rank < cluster.size(); ++rank) {
    sums[identities[rank]] += Unpacker(hashes[rank]).wide();
  }
  for (unsigned rank = 1; rank < cluster.size(); ++rank) {
    if (sums[identities[rank]] == sums[identities[0]] && !identities[rank].empty()) continue;
    throw InputError(path, fmt::format("rank {} reads other content than rank 0; give every rank "
                                       "the same file, or use {} for separate runs",
                                       rank, option_name("alone")));
  }
}

void share_input_error(Cluster& cluster, const std::function<void()>& work) {
  std::exception_ptr failure;
  Bytes message;
  try {
    work();
  } catch (const InputError& error) {
    failure = std::current_exception();
    message = error.what();
  }
  const std::vector<Bytes> messages = cluster.all_gather(std::move(message));
  const auto first = std::ranges::find_if_not(messages, &Bytes::empty);
  if (first == messages.end()) return;
  const auto rank = static_cast<unsigned>(first - messages.begin());
  if (rank == cluster.rank()) std::rethrow_exception(failure);
  throw InputError(rank == 0 ? *first : fmt::format("rank {}: {}", rank, *first));
}

}  // namespace lode::internal
