#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "natech/model.hpp"

#pragma GCC visibility push(default)
namespace natech {

/// The input is at fault. `what()` has the command's message: file, line, cause and remedy.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Does what the `natech` command does with these arguments and `--json`, and returns what it would print:
/// `call({"run", "farm.yaml", "--set", "resilience.ignition=0.3"})`. Warnings are in the JSON. Several
/// threads may call it at once.
[[nodiscard]] std::string call(const std::vector<std::string>& arguments);

}  // namespace natech
#pragma GCC visibility pop
