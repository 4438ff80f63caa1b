#pragma once

#include <new>
#include <stdexcept>

namespace natech {

/// The input is at fault. The message gives the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An error whose message begins with its place in a file.
class LocatedError : public InputError {
 public:
  using InputError::InputError;
};

/// The model is valid, but solving it this way would pass a limit. Nothing large has been allocated.
class TooLarge : public InputError {
 public:
  using InputError::InputError;
};

/// Runs an exact solution. If memory runs out after all, it ends like one that was known to be too large.
template <class Solve>
auto within_memory(const Solve& solve) {
  try {
    return solve();
  } catch (const std::bad_alloc&) {
    throw TooLarge("too wide for exact inference on this machine: it ran out of memory");
  }
}

}  // namespace natech
