#pragma once

#include "natech/app/request.hpp"

namespace natech::app {

/// Empty where the words ask only for help or the version, which then goes to `print`.
[[nodiscard]] std::optional<Request> parse_arguments(std::vector<std::string> arguments,
                                                     const std::function<void(std::string_view)>& print);

struct CommandWords {
  std::string name;
  std::vector<std::string> options;  ///< without their dashes
};

[[nodiscard]] std::vector<CommandWords> command_words();

}  // namespace natech::app
