#include "core/cluster/trees/tree_sharing.h"

#include <algorithm>

#include "core/cluster/load/groups.h"

namespace lode::internal {
namespace {

class SharedColourings : public CountSharing {
 public:
  explicit SharedColourings(Cluster& cluster, bool contributes = true)
      : cluster_(cluster), contributes_(contributes) {}

  unsigned turns() const override { return cluster_.size(); }
  unsigned turn() const override { return cluster_.rank(); }

  bool broadcast(bool answer) override {
    return cluster_.sum({answer && cluster_.is_root() ? 1U : 0U})[0] > 0;
  }

  // Terms are added in the order of the ranks, so that every rank gets the same rounding.
  void add_up(std::vector<double>& values) override {
    Packer own;
    own.raw<double>(contributes_ ? values : std::span<const double>());
    std::ranges::fill(values, 0);
    std::vector<double> terms;
    for (const Bytes& bytes : cluster_.all_gather(own.take())) {
      Unpacker(bytes).raw(terms);
      std::ranges::transform(terms, values, values.begin(), std::plus<>());
    }
  }

  // Rows are gathered a block at a time, or the root would hold those of every rank at once.
  std::vector<double> collect(const Host& host, std::span<const double> sums, std::size_t trees,
                              std::uint64_t vertices) override {
    const std::size_t block = 1 + (std::size_t{1} << 16) / trees;
    std::vector<double> rows(cluster_.is_root() ? vertices * trees : 0);
    std::vector<double> terms;
    for (VertexId vertex = 0; cluster_.sum({host.size() - vertex})[0] > 0;) {
      Packer own;
      for (std::size_t i = 0; i < block && vertex < host.size(); ++i, ++vertex) {
        if (contributes_) (own << host.id(vertex)).raw(sums.subspan(vertex * trees, trees));
      }
      for (const Bytes& bytes : cluster_.gather_at_root(own.take())) {
        for (Unpacker message(bytes); !message.done();) {
          double* const row = &rows[message.wide() * trees];
          message.raw(terms);
          std::transform(terms.begin(), terms.end(), row, row, std::plus<>());
        }
      }
    }
    return rows;
  }

 protected:
  Cluster& cluster_;

 private:
  bool contributes_;
};

// HarpSAHAD+: a rank computes the table rows of its own vertices, and fetches those of their
// external neighbours after each stage. Both sides know which of those vertices have a row in a
// table, and in what order, so only the counts are sent.
class SharedVertices : public SharedColourings {
 public:
  SharedVertices(const NetworkPart& part, Cluster& cluster)
      : SharedColourings(cluster, Groups(cluster, part.parts).is_leader()),
        part_(part),
        wanted_(cluster.size()),
        offered_(cluster.size()) {
    const Groups groups(cluster, part.parts);
    std::vector<Packer> messages(cluster.size());
    for (VertexId vertex = part.owned; vertex < part.ids.size(); ++vertex) {
      const unsigned owner = groups.source_of(part.external_parts[vertex - part.owned]);
      wanted_[owner].push_back(vertex);
      messages[owner] << part.ids[vertex];
    }
    const std::vector<Bytes> questions = cluster.exchange(take_all(messages));
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
      for (Unpacker question(questions[rank]); !question.done();) {
        offered_[rank].push_back(part.owned_position(question.number()));
      }
    }
  }

  unsigned turns() const override { return 1; }
  unsigned turn() const override { return 0; }

  HostPart part() override {
    return {part_.owned, part_.ids, [this](std::span<std::uint8_t> degrees) {
              swap_rows({0, static_cast<VertexId>(degrees.size())}, 1,
                        reinterpret_cast<char*>(degrees.data()));
            }};
  }

  void begin(const Host& host) override {
    std::vector<VertexId> place(part_.ids.size(), host.size());
    for (VertexId vertex = 0; vertex < host.size(); ++vertex) place[host.local(vertex)] = vertex;
    for (auto* const lists : {&wanted_, &offered_}) {
      for (std::vector<VertexId>& list : *lists) {
        for (VertexId& vertex : list) vertex = place[vertex];
      }
    }
  }

  ColourfulCount::FetchRows row_fetcher() override {
    return [this](const CountTable& table, double* rows) {
      swap_rows(table.rows, table.stride * sizeof(double), reinterpret_cast<char*>(rows));
    };
  }

  std::uint64_t bytes_to_fetch(const CountTable& table) const override {
    std::uint64_t rows = 0;
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      rows += count_in(wanted_[rank], table.rows) + count_in(offered_[rank], table.rows);
    }
    return rows * table.stride * sizeof(double);
  }

 private:
  static std::size_t count_in(const std::vector<VertexId>& list, VertexRange range) {
    return static_cast<std::size_t>(
        std::ranges::count_if(list, [&](VertexId vertex) { return range.contains(vertex); }));
  }

  void swap_rows(VertexRange range, std::size_t row_bytes, char* rows) {
    std::vector<Bytes> messages(cluster_.size());
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      messages[rank].reserve(count_in(offered_[rank], range) * row_bytes);
      for (const VertexId vertex : offered_[rank]) {
        if (range.contains(vertex)) {
          messages[rank].append(rows + (vertex - range.begin) * row_bytes, row_bytes);
        }
      }
    }
    messages = cluster_.exchange(std::move(messages));
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      std::size_t read = 0;
      for (const VertexId vertex : wanted_[rank]) {
        if (range.contains(vertex)) {
          read += messages[rank].copy(rows + (vertex - range.begin) * row_bytes, row_bytes, read);
        }
      }
    }
  }

  const NetworkPart& part_;
  // The vertices whose rows are fetched from each rank, and sent to it, in the same order on both
  // sides. After begin(), they are numbered as in the Host.
  std::vector<std::vector<VertexId>> wanted_;
  std::vector<std::vector<VertexId>> offered_;
};

}  // namespace

std::unique_ptr<CountSharing> distribute_tree_counting(const LocalInput& input, Cluster& cluster) {
  if (input.distribution == Distribution::kData) {
    return std::make_unique<SharedVertices>(input.part, cluster);
  }
  if (cluster.size() > 1) return std::make_unique<SharedColourings>(cluster);
  return std::make_unique<CountSharing>();
}

}  // namespace lode::internal
