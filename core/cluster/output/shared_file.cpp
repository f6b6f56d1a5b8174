#include "core/cluster/output/shared_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "core/base/error.h"

namespace lode::internal {
namespace {

// NFS, for one, may write a whole page where a host has changed only a part of it.
bool keeps_hosts_apart(int descriptor) {
  constexpr std::array<std::int64_t, 3> kCoherent{0x0BD00BD0 /* Lustre */, 0x47504653 /* GPFS */,
                                                  0x00C36400 /* Ceph */};
  constexpr std::array<std::int64_t, 5> kLocal{EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC,
                                               TMPFS_MAGIC, OVERLAYFS_SUPER_MAGIC};
  struct statfs system {};
  return ::fstatfs(descriptor, &system) == 0 &&
         std::ranges::count(kCoherent, system.f_type) + std::ranges::count(kLocal, system.f_type) >
             0;
}

// It tells this host's file from a file of the same path on another.
std::string local_identity_of(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "";
  std::string boot;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  return boot.empty() ? "" : fmt::format("{} {} {}", boot, status.st_dev, status.st_ino);
}

}  // namespace

std::optional<SharedFile> SharedFile::open(OutputFile* at_root, Cluster& cluster) {
  Packer offer;
  if (at_root != nullptr && at_root->has_offsets()) {
    const std::string path = fmt::format("/proc/{}/fd/{}", ::getpid(), at_root->descriptor());
    offer.text(path);
    offer.text(local_identity_of(path));
    (offer << static_cast<unsigned>(at_root->compression())).text(at_root->name());
  }
  const Bytes offered = cluster.broadcast(offer.take());
  if (offered.empty()) return std::nullopt;
  Unpacker message(offered);
  const std::string nameless(message.text());
  const std::string_view identity = message.text();
  SharedFile file;
  file.at_root_ = at_root;
  file.compression_ = static_cast<Compression>(message.wide());
  file.name_ = message.text();
  const auto open_everywhere = [&](const std::string& path, bool needs_coherence) {
    if (at_root == nullptr) {
      file.descriptor_ = Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    }
    const int own = at_root != nullptr ? at_root->descriptor() : file.descriptor_.get();
    const bool works = own >= 0 && (!needs_coherence || keeps_hosts_apart(own));
    return cluster.sum({works ? 0U : 1U})[0] == 0;
  };
  // On the root's host the file can stay without a name, so that a killed run leaves nothing
  // behind.
  const bool is_local = !identity.empty() && local_identity_of(nameless) == identity;
  if (open_everywhere(is_local ? nameless : "", false)) return file;
  const bool may_share = at_root != nullptr && keeps_hosts_apart(at_root->descriptor());
  if (open_everywhere(cluster.broadcast(may_share ? at_root->hidden_name() : ""), true)) {
    return file;
  }
  return std::nullopt;
}

void SharedFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (at_root_ != nullptr) return at_root_->write_at(offset, bytes);
  if (pwrite_fully(descriptor_.get(), offset, bytes)) return;
  throw OutputError(name_,
                    fmt::format("cannot write it: {}; make room, write elsewhere, or write less",
                                system_message(errno)));
}

}  // namespace lode::internal
