#pragma once

#include "keys/types.hpp"

namespace natech::io {

inline constexpr std::size_t kFileFormat = 1;

/// The keys that every kind of file has.
struct HeadingKeys : Section {
  using Section::Section;
  Optional<Text> name{this, "name", {}, "The title of the model, shown in results."};
  Optional<Text> description{this, "description", {}, "Free text about the model."};
  Defaulted<Count> format{this, "format", {1, kFileFormat}, "The version of the file format.", "1"};
};
inline constexpr HeadingKeys kHeading{"heading", "a file"};

void read_heading(const Fields& file, std::string& name, std::string& description);

}  // namespace natech::io
