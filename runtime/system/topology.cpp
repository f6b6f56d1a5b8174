#include "runtime/system/topology.h"

#include <hwloc.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <sstream>
#include <stdexcept>
#include <system_error>

#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

constexpr double kMostSyntheticThreads = 16384;

// hwloc hangs a NUMA node from the object whose processors it serves.
bool is_shared_memory(hwloc_obj_t object) {
  return hwloc_obj_type_is_dcache(object->type) != 0 || object->memory_arity > 0 ||
         object->type == HWLOC_OBJ_PACKAGE;
}

// The product of the levels' widths, found before hwloc builds that many objects.
double threads_in(const std::string& description) {
  std::string levels;
  int brackets = 0;
  for (const char c : description) {
    brackets += c == '(' || c == '[' ? 1 : 0;
    levels += brackets == 0 ? c : ' ';
    brackets -= c == ')' || c == ']' ? 1 : 0;
  }
  double threads = 1;
  std::istringstream words(levels);
  for (std::string level; words >> level;) {
    threads *= std::max(1.0, std::strtod(level.c_str() + (level.find(':') + 1), nullptr));
  }
  return threads;
}

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

// A processor may have further nodes of special memory, which come later.
std::optional<unsigned> first_node_of(const hwloc_obj* unit) {
  const int node = unit != nullptr ? hwloc_bitmap_first(unit->nodeset) : -1;
  return node < 0 ? std::nullopt : std::optional(static_cast<unsigned>(node));
}

}  // namespace

Neighbourhoods Neighbourhoods::flat(unsigned workers) {
  Neighbourhoods result{{std::vector<unsigned>(workers)}, {workers, {0}}};
  std::iota(result.groups[0].begin(), result.groups[0].end(), 0);
  return result;
}

Topology::Topology() {
  hwloc_topology_t handle = nullptr;
  if (hwloc_topology_init(&handle) != 0) throw std::bad_alloc();
  handle_.reset(handle, hwloc_topology_destroy);
}

bool Topology::load() {
  if (hwloc_topology_load(handle_.get()) != 0) return false;
  for (hwloc_obj_t unit = hwloc_get_obj_by_type(handle_.get(), HWLOC_OBJ_PU, 0); unit != nullptr;
       unit = unit->next_cousin) {
    places_.push_back(unit);
  }
  std::ranges::stable_sort(places_, {}, [](hwloc_obj_t unit) {
    return unit->parent->type == HWLOC_OBJ_CORE ? unit->sibling_rank : 0;
  });
  return true;
}

const Topology& Topology::of_this_process() {
  static const Topology machine = [] {
    Topology topology;
    // Discovery must not move the thread: on a busy machine that takes a time slice a core.
    hwloc_topology_set_flags(topology.handle_.get(),
                             HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM |
                                 HWLOC_TOPOLOGY_FLAG_RESTRICT_TO_CPUBINDING |
                                 HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
    if (!topology.load()) {
      throw std::runtime_error("hwloc cannot find this machine's cores; give " +
                               option_name("threads", "1"));
    }
    return topology;
  }();
  return machine;
}

Topology Topology::synthetic(const std::string& description) {
  if (threads_in(description) > kMostSyntheticThreads) {
    throw std::invalid_argument(
        "the topology has over 16384 hardware threads, which is the limit; give a smaller one");
  }
  Topology topology;
  if (hwloc_topology_set_synthetic(topology.handle_.get(), description.c_str()) != 0 ||
      !topology.load()) {
    throw std::invalid_argument(
        "hwloc does not understand this topology; write levels that end in pu, such as 'pack:2 "
        "l3:4 core:8 pu:1'");
  }
  return topology;
}

Neighbourhoods Topology::neighbourhoods(unsigned workers) const {
  std::map<hwloc_obj_t, std::vector<unsigned>> members;
  const auto for_each_level = [&](unsigned worker, const auto& visit) {
    for (hwloc_obj_t above = places_[worker % places_.size()]; above != nullptr;
         above = above->parent) {
      if (is_shared_memory(above)) visit(above);
    }
  };
  for (unsigned worker = 0; worker < workers; ++worker) {
    for_each_level(worker, [&](hwloc_obj_t level) { members[level].push_back(worker); });
  }
  Neighbourhoods result = Neighbourhoods::flat(workers);
  // Groups nest, so a group is identified by its first member and its size.
  std::map<std::pair<unsigned, std::size_t>, unsigned> numbers;
  for (unsigned worker = 0; worker < workers; ++worker) {
    std::vector<unsigned>& chain = result.chains[worker];
    std::size_t size_below = 1;
    for_each_level(worker, [&](hwloc_obj_t level) {
      const std::vector<unsigned>& group = members[level];
      if (group.size() == size_below || group.size() == workers) return;
      size_below = group.size();
      const auto [entry, is_new] =
          numbers.try_emplace({group[0], group.size()}, result.groups.size());
      if (is_new) result.groups.push_back(group);
      chain.insert(chain.end() - 1, entry->second);
    });
  }
  return result;
}

std::vector<unsigned> Topology::numa_nodes() const {
  std::set<unsigned> nodes;
  for (const hwloc_obj* const unit : places_) {
    if (const std::optional<unsigned> node = first_node_of(unit)) nodes.insert(*node);
  }
  return {nodes.begin(), nodes.end()};
}

std::optional<unsigned> Topology::numa_node_of(unsigned processor) const {
  return first_node_of(hwloc_get_pu_obj_by_os_index(handle_.get(), processor));
}

bool Topology::has_memory_policy() const {
  const Bitmap nodes(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  hwloc_membind_policy_t policy = HWLOC_MEMBIND_DEFAULT;
  return nodes &&
         hwloc_get_membind(handle_.get(), nodes.get(), &policy,
                           HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET) == 0 &&
         policy != HWLOC_MEMBIND_DEFAULT && policy != HWLOC_MEMBIND_FIRSTTOUCH;
}

// Without HWLOC_MEMBIND_STRICT, a node that is full passes pages on to the others.
void Topology::bind_memory(void* start, std::size_t bytes,
                           const std::vector<unsigned>& nodes) const {
  const Bitmap set(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (!set) return;
  for (const unsigned node : nodes) hwloc_bitmap_set(set.get(), node);
  hwloc_set_area_membind(handle_.get(), start, bytes, set.get(),
                         nodes.size() > 1 ? HWLOC_MEMBIND_INTERLEAVE : HWLOC_MEMBIND_BIND,
                         HWLOC_MEMBIND_BYNODESET | HWLOC_MEMBIND_MIGRATE);
}

std::shared_ptr<void> Topology::pin(unsigned worker) const {
  const std::shared_ptr<hwloc_bitmap_s> before(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (!before || hwloc_get_cpubind(handle_.get(), before.get(), HWLOC_CPUBIND_THREAD) != 0 ||
      hwloc_set_cpubind(handle_.get(), places_[worker % places_.size()]->cpuset,
                        HWLOC_CPUBIND_THREAD) != 0) {
    const int error = errno;  // Building the message may change it.
    throw std::system_error(error, std::generic_category(),
                            "cannot pin a thread; leave out " + option_name("pin"));
  }
  return {before.get(), [handle = handle_, before](void* /*unused*/) {
            hwloc_set_cpubind(handle.get(), before.get(), HWLOC_CPUBIND_THREAD);
          }};
}

}  // namespace lode::internal
