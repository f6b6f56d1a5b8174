#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "runtime/mpi/cluster.h"
#include "runtime/mpi/launch.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {

// CTest runs the suites named OnRanks* alone, and again under mpiexec. Every rank runs every test
// with the same seeds. A test may not return early on some ranks only.
class OnRanks : public testing::Test {
 protected:
  static Cluster& cluster() { return Environment::cluster(); }

  // A collective. The root writes the file, and every rank learns its path.
  std::string shared_file(const std::string& name, std::string_view content) const {
    cluster().sum({0});  // Nobody is still reading an older one.
    return cluster().broadcast(cluster().is_root() ? folder_.write(name, content) : "");
  }
  std::string shared_path(const std::string& name) const {
    return cluster().broadcast(folder_.path() / name);
  }

  void TearDown() override { cluster().sum({0}); }

 private:
  class Environment : public testing::Environment {
   public:
    static Cluster& cluster() {
      // Tiny pieces send every message the way that one of over 2 GiB goes.
      constexpr std::size_t kPieceBytes = 1000;
      if (!joined) joined = launch.ranks == 1 ? Cluster::alone() : Cluster::join(kPieceBytes);
      return *joined;
    }
    void TearDown() override {
      if (joined) joined->finish();
    }

   private:
    static inline const Launch launch = Launch::of_this_process();
    static inline std::unique_ptr<Cluster> joined;
  };

  static inline const auto* const environment = testing::AddGlobalTestEnvironment(new Environment);
  ScratchFolder folder_;
};

inline std::string to_tve(const TestGraphs& graphs) {
  std::string text;
  for (const TestGraph& graph : graphs) {
    text += "t\n";
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      text += "v " + std::to_string(vertex) + " " + graph.labels[vertex] + "\n";
    }
    for (const auto& [from, to, label] : graph.edges) {
      text += "e " + std::to_string(from) + " " + std::to_string(to) + " " + label + "\n";
    }
  }
  return text;
}

}  // namespace lode::internal::test
