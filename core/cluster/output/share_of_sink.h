#pragma once

#include <memory>

#include "core/base/random.h"
#include "core/pattern/sink.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// For searches in which every rank learns of every pattern: passes on this rank's share of them.
// Single vertices are the root's, as only it gets their supports.
class ShareOfSink : public PatternSink {
 public:
  ShareOfSink(PatternSink& sink, const Cluster& cluster) : sink_(sink), cluster_(cluster) {}

  std::unique_ptr<Lane> open_lane() override {
    return std::make_unique<SharingLane>(sink_.open_lane(), cluster_);
  }

 private:
  class SharingLane : public Lane {
   public:
    SharingLane(std::unique_ptr<Lane> lane, const Cluster& cluster)
        : lane_(std::move(lane)), cluster_(cluster) {}

    bool add(const FoundPattern& found) override {
      std::uint64_t hash = 0;
      for (const CodeEdge& edge : found.pattern.edges()) {
        hash = mix_bits(hash + pack_pair(edge.from, edge.to) + 1) + edge.type;
      }
      return hash % cluster_.size() == cluster_.rank() && lane_->add(found);
    }
    bool needs_flush() const override { return lane_->needs_flush(); }
    void flush() override { lane_->flush(); }

   private:
    std::unique_ptr<Lane> lane_;
    const Cluster& cluster_;
  };

  PatternSink& sink_;
  const Cluster& cluster_;
};

}  // namespace lode::internal
