#include "core/base/raw_vector.h"

#include <sys/mman.h>

namespace lode::internal {

void advise_huge_pages(void* start, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (bytes < 2 * kHugePage || std::align(kHugePage, kHugePage, start, bytes) == nullptr) return;
  ::madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);  // Only advice, so it may fail.
}

}  // namespace lode::internal
