#pragma once

#include <cstdint>
#include <vector>

namespace lode::internal {

// The graphs that hold a pattern, in the focus class and in the other classes.
struct ClassCounts {
  std::uint32_t focus = 0;
  std::uint32_t others = 0;

  std::uint64_t total() const { return std::uint64_t{focus} + others; }
  bool operator==(const ClassCounts&) const = default;
};

// Fisher's exact test of whether holding a pattern is tied to the focus class. It works with
// natural logarithms, as p values can be far below the least double.
class FisherTest {
 public:
  // One-sided, it asks for more in the focus class. Two-sided, it sums all tables that are no
  // likelier than the one seen, as R and SciPy do.
  FisherTest(ClassCounts graphs, bool is_two_sided);

  ClassCounts graphs() const { return graphs_; }
  bool is_two_sided() const { return is_two_sided_; }

  double log_p(ClassCounts holders) const;
  // Infinite or NaN where a cell of the table is empty.
  double odds_ratio(ClassCounts holders) const;

  // Tarone's bound: the least p of a pattern with at most so many holders.
  double least_log_p(std::uint64_t holders) const;
  // A pattern can reach this p only with at least `focus` holders in the focus class, or at least
  // `others` in the others.
  ClassCounts fewest_holders(double log_p) const;

 private:
  long double log_choose(std::uint64_t n, std::uint64_t k) const {
    return log_factorials_[n] - log_factorials_[k] - log_factorials_[n - k];
  }
  long double log_chance(ClassCounts holders) const;
  long double log_chance_of_all_in(std::uint64_t class_size, std::uint64_t holders) const;
  long double log_tail(ClassCounts from, bool towards_focus) const;

  ClassCounts graphs_;
  bool is_two_sided_;
  std::vector<long double> log_factorials_;
};

}  // namespace lode::internal
