#pragma once

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "natech/base/error.hpp"

namespace natech {

/// Contents that stand in for the files at these paths.
using SuppliedFiles = std::map<std::string, std::string>;

/// A file, or another origin of text such as a command-line option, in UTF-8 with \n line ends.
struct Source {
  std::string name;
  std::string text;
  std::filesystem::path folder;  ///< what paths in it are relative to
  std::shared_ptr<const SuppliedFiles> supplied;
};

struct Position {
  std::shared_ptr<const Source> source;
  std::size_t line = 0;  ///< from 1; 0 for the source as a whole
  std::size_t column = 0;

  [[nodiscard]] static Position at(std::shared_ptr<const Source> source, std::size_t offset);
  /// `file:line:column: message`, and under it the line itself.
  [[nodiscard]] std::string describe(std::string_view message) const;
};

/// The place of something typed on the command line.
[[nodiscard]] Position option_position(std::string_view option, std::string_view value = "");

template <class... Arguments>
[[noreturn]] void fail(const Position& position, fmt::format_string<Arguments...> format,
                       Arguments&&... arguments) {
  throw LocatedError(position.describe(fmt::format(format, std::forward<Arguments>(arguments)...)));
}

}  // namespace natech
