// What the runtime costs on one thread: the database search through the scheduler, against the same
// steps called by plain recursion. Usage: lode_recursion FILE SUPPORT [ROUNDS]

#include <algorithm>
#include <iostream>

#include "core/database/embeddings/projection.h"
#include "core/database/embeddings/seeding.h"
#include "core/database/index/label_counts.h"
#include "core/database/search/counting.h"
#include "core/database/search/descent.h"
#include "core/database/search/search.h"
#include "core/io/readers/load.h"
#include "runtime/scheduler/scheduler.h"
#include "runtime/scheduler/thread_pool.h"

namespace lode::internal {
namespace {

void recurse(const MiningContext& context, Worker& worker, Reporter& reporter, Pattern& pattern,
             const Branch& branch, const std::shared_ptr<const Projection>& inherited,
             ExtensionMask* mask) {
  if (branch.segments.empty()) return;
  const std::uint64_t min_support = context.query.min_support;
  const std::span<Candidate> candidates =
      find_candidates(context, worker, pattern, branch, min_support, mask);
  if (std::ranges::none_of(candidates, &Candidate::minimal)) return;
  const auto projection = project_branch(context, worker, branch, inherited);
  for (std::size_t i = candidates.size(); i-- > 0;) {
    if (!candidates[i].minimal) continue;
    const Arena::Mark mark = worker.arena().mark();
    pattern.push(candidates[i].extension.edge);
    reporter.report(worker, {pattern, candidates[i].support, {}});
    const Branch child = descend_to(context, worker, pattern, branch.segments,
                                    candidates.subspan(i), min_support, worker.arena(), true);
    recurse(context, worker, reporter, pattern, child, projection,
            can_learn_mask(pattern.edge_count()) ? &candidates[i].extension.mask : nullptr);
    pattern.pop();
    worker.arena().release(mark);
  }
}

void mine_by_recursion(const MiningContext& context, Reporter& reporter) {
  ThreadPool pool({});
  Team team({.pool = &pool});
  Worker worker(team, 0, /*tracing=*/false);
  for (const LabelId label : root_labels(context.types)) {
    Pattern pattern(context.types, label);
    const Branch seeds = seed_branch(context, worker, label, worker.arena());
    recurse(context, worker, reporter, pattern, seeds,
            project_branch(context, worker, seeds, nullptr), nullptr);
    worker.arena().release({});
  }
}

int compare(const std::vector<std::string>& arguments) {
  const GraphSet graphs = load_graphs(arguments[0], {}, {}).graphs;
  const Query query{.min_support = std::stoull(arguments[1])};
  const DatabaseTuning tuning;
  const EdgeTypes types = frequent_edge_types(graphs, query.min_support, {});
  const std::vector<GraphStore> stores = build_graph_stores(
      graphs, types, {tuning.narrowest_form, SlotKernel::is_usable() ? tuning.least_slot_share : 2},
      {});
  const MiningContext context{types, stores, query, tuning, {}, std::vector<Scratch>(1)};
  std::array<Progress, 2> found;
  std::vector<double> ratios(arguments.size() > 2 ? std::max(1UL, std::stoul(arguments[2])) : 21);
  for (double& ratio : ratios) {
    Reporter plain(query, nullptr, found[0], RuntimeOptions{});
    Reporter scheduled(query, nullptr, found[1], RuntimeOptions{});
    const Nanoseconds start = clock_now();
    mine_by_recursion(context, plain);
    const Nanoseconds middle = clock_now();
    run_tasks(make_search_task(context, scheduled), {});
    ratio = to_seconds(clock_now() - middle) / to_seconds(middle - start);
  }
  std::ranges::sort(ratios);
  std::cout << "The runtime takes " << ratios[ratios.size() / 2]
            << " times as long as plain recursion (median of " << ratios.size()
            << " pairs; quartiles " << ratios[ratios.size() / 4] << " and "
            << ratios[ratios.size() * 3 / 4] << ").\n";
  if (found[0].patterns() != found[1].patterns()) {
    throw std::logic_error("the two searches disagree");
  }
  return 0;
}

}  // namespace
}  // namespace lode::internal

int main(int argc, char** argv) try {
  if (argc < 3) throw std::invalid_argument("usage: lode_recursion FILE SUPPORT [ROUNDS]");
  return lode::internal::compare({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
