#include "core/cluster/phase_stats.h"

#include <algorithm>

#include "runtime/memory/usage.h"

namespace lode::internal {

PhaseStats::Entry::Entry(PhaseStats& phase_stats, std::size_t level, Phase phase)
    : phase_stats_(phase_stats),
      level_(phase_stats.level(level)),
      phase_(phase),
      bytes_before_(phase_stats.cluster_.bytes_sent()) {}

PhaseStats::Entry::~Entry() {
  const Nanoseconds now = clock_now();
  LevelStats::Cost& cost = level_.phases[static_cast<std::size_t>(phase_)];
  cost.time += now - start_;
  cost.bytes_sent += phase_stats_.cluster_.bytes_sent() - bytes_before_;

  // Reading the peak memory takes longer than a small phase does, so it is read only this often.
  constexpr Nanoseconds kMemoryInterval = 20'000'000;
  if (level_.peak_memory_bytes != 0 && now - phase_stats_.memory_read_at_ < kMemoryInterval) return;
  phase_stats_.memory_read_at_ = now;
  level_.peak_memory_bytes = peak_memory_bytes();
}

LevelStats& PhaseStats::level(std::size_t edges) {
  if (edges >= levels_.size()) levels_.resize(edges + 1);
  return levels_[edges];
}

ClusterStats PhaseStats::total() {
  Packer own;
  own << peak_memory_bytes() << cluster_.bytes_sent() << bytes_read << routes_received;
  for (const LevelStats& level : levels_) {
    for (const LevelStats::Cost& cost : level.phases) own << cost.time << cost.bytes_sent;
    own << level.external_vertices << level.peak_memory_bytes;
  }
  const std::vector<Bytes> messages = cluster_.gather_at_root(own.take());
  if (!cluster_.is_root()) return {};

  ClusterStats total{{levels_.begin(), levels_.end()}};
  total.collectives = cluster_.collectives();
  for (LevelStats& level : total.levels) level.phases = {};
  for (const Bytes& bytes : messages) {
    Unpacker message(bytes);
    total.peak_memory_bytes.push_back(message.wide());
    total.bytes_sent.push_back(message.wide());
    total.bytes_read.push_back(message.wide());
    total.routes_received.push_back(message.wide());
    for (std::size_t edges = 0; !message.done(); ++edges) {
      LevelStats& level =
          edges < total.levels.size() ? total.levels[edges] : total.levels.emplace_back();
      for (LevelStats::Cost& cost : level.phases) {
        cost.time = std::max(cost.time, message.wide());
        cost.bytes_sent += message.wide();
      }
      level.external_vertices = std::max(level.external_vertices, message.wide());
      level.peak_memory_bytes = std::max(level.peak_memory_bytes, message.wide());
    }
  }
  return total;
}

}  // namespace lode::internal
