#include "core/api/src/run/scheduling.h"

#include "core/api/src/boundary.h"
#include "core/io/fields.h"
#include "lode/run.h"

namespace lode::internal {
namespace {

SplitPolicy parse_split(std::string_view text) {
  constexpr std::string_view kLevel = "level:";
  if (text == "dynamic") return {};
  if (text == "full") return SplitPolicy::full();
  const auto depth =
      text.starts_with(kLevel) ? whole_number(text.substr(kLevel.size())) : std::nullopt;
  if (depth) return SplitPolicy::to_depth(*depth);
  refuse_option("split", quoted_excerpt(text) + " is not known; give dynamic, full or level:N");
}

}  // namespace

Scheduling SchedulingNames::parse() const {
  return {static_cast<QueueModel>(choose_word("queue", queue, queue_models())),
          static_cast<QueueOrder>(choose_word("order", order, {"lifo", "fifo"})),
          parse_split(split)};
}

}  // namespace lode::internal

std::vector<std::string> lode::queue_models() {
  return {internal::kQueueModelNames.begin(), internal::kQueueModelNames.end()};
}
