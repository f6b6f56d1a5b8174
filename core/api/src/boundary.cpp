#include "core/api/src/boundary.h"

#include <fmt/format.h>

#include <algorithm>
#include <new>

namespace lode::internal {

void rethrow_as_public() {
  try {
    throw;
  } catch (const CallbackFailure& failure) {
    std::rethrow_exception(failure.exception);
  } catch (const lode::Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const UsageError& error) {
    throw lode::UsageError(Message(error.what()));
  } catch (const InputError& error) {
    throw lode::InputError(Message(error.what()), error.file(), error.line());
  } catch (const ClosedPipe& error) {
    throw lode::ClosedPipe(Message(error.what()));
  } catch (const OutputError& error) {
    throw lode::OutputError(Message(error.what()), error.file());
  } catch (const LimitError& error) {
    throw lode::LimitError(Message(error.what()));
  } catch (const std::exception& error) {
    throw lode::Error(Message(error.what()));
  }
}

void refuse_option(std::string_view field, std::string_view message) {
  throw UsageError(fmt::format("{}: {}", option_name(field), message));
}

void check_range(std::string_view field, std::uint64_t value, std::uint64_t least,
                 std::uint64_t most) {
  if (value >= least && value <= most) return;
  refuse_option(field, fmt::format("'{}' is not allowed; give a whole number from {} to {}", value,
                                   least, most));
}

std::size_t choose_word(std::string_view field, std::string_view word,
                        const std::vector<std::string>& words) {
  const auto place = std::ranges::find(words, word);
  if (place != words.end()) return static_cast<std::size_t>(place - words.begin());
  refuse_option(
      field, fmt::format("{} is not known; give {}", quoted_excerpt(word), fmt::join(words, "|")));
}

}  // namespace lode::internal
