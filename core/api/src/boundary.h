// Where the public types meet the internal ones. Inside lode::internal, a plain name such as
// UsageError is the internal type, and lode::UsageError the public one.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/error.h"
#include "lode/errors.h"

namespace lode::internal {

// Opens and makes the public handles.
struct Access {
  template <class Handle>
  static const auto& state(const Handle& handle) {
    if (!handle.state_) throw lode::UsageError(Message("this handle was moved from; use another"));
    return handle.state_;
  }

  template <class Handle, class State>
  static Handle handle(State state) {
    Handle made;
    made.state_ = std::move(state);
    return made;
  }
};

// Carries what a user's callback has thrown through the library, so that it arrives unchanged.
struct CallbackFailure : std::exception {
  explicit CallbackFailure(std::exception_ptr thrown) { exception = std::move(thrown); }
  std::exception_ptr exception;
};

template <class Callback, class... Arguments>
void call_user(const Callback& callback, const Arguments&... arguments) {
  try {
    callback(arguments...);
  } catch (...) {
    throw CallbackFailure(std::current_exception());
  }
}

// Call it from a catch block. It throws the public form of the current exception.
[[noreturn]] void rethrow_as_public();

// Every public function does its work inside this, or inside run_job().
template <class Work>
decltype(auto) with_public_errors(const Work& work) {
  try {
    return work();
  } catch (...) {
    rethrow_as_public();
  }
}

// Refuses options from a later header than this library's. A field that a later revision adds may
// be read only if options.revision says that the caller has it, so never copy a struct of options.
template <class Options>
void check_revision(const Options& options) {
  static const std::uint32_t latest = Options().revision;
  if (options.revision >= 1 && options.revision <= latest) return;
  throw UsageError(
      "these options are of a later version of lode than this library; leave their revision as it "
      "is, and install the version that the program was built with");
}

// The next four throw UsageError, which names the option by `field`.

[[noreturn]] void refuse_option(std::string_view field, std::string_view message);

void check_range(std::string_view field, std::uint64_t value, std::uint64_t least,
                 std::uint64_t most);

// The position of `word` among `words`.
std::size_t choose_word(std::string_view field, std::string_view word,
                        const std::vector<std::string>& words);

// The internal enumerator with the number of a public one. `last` is the largest that is valid.
template <class Internal, class Public>
Internal to_internal(std::string_view field, Public value, Public last) {
  check_range(field, static_cast<std::uint64_t>(value), 0, static_cast<std::uint64_t>(last));
  return static_cast<Internal>(value);
}

}  // namespace lode::internal
