// What a user should know in order to read the result of mining.
#pragma once

#include <string>
#include <vector>

#include "core/api/src/dispatch/miner_choice.h"
#include "core/api/src/run/stop_cause.h"

namespace lode::internal {

std::string note_on_threshold(const MiningJob& job, const Query& query);

// `result` is such as "set in out.txt".
std::vector<Message> notes_on_result(const MiningJob& job, const Query& query,
                                     const Progress& found, const StopCause& stop_cause,
                                     const std::string& result);

// Adds a note if saving memory has slowed a noticeable part of the search.
void note_memory_pressure(double seconds_short, double search_seconds, std::vector<Message>& notes);

std::string note_on_classes(const ClassQuery& classes);
Message note_on_uncounted_tests(const StopCause& stop_cause);

}  // namespace lode::internal
