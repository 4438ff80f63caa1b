#pragma once

#include <cstddef>

/// Input past these is refused at once. docs/files.md lists them for users.
namespace natech::io::limits {

inline constexpr std::size_t kFileBytes = std::size_t{1} << 30;  ///< also after decompression
inline constexpr std::size_t kYamlBytes = std::size_t{1} << 26;  ///< YAML takes many times its size to parse
inline constexpr std::size_t kNesting = 64;
inline constexpr std::size_t kAliasedValues = 2'000'000;   ///< that aliases add to a YAML file
inline constexpr std::size_t kImpliedSlices = 2'000'000;   ///< that gaps add to a table of cases
inline constexpr std::size_t kImpliedCells = 200'000'000;  ///< that gaps and hidden nodes add to it
inline constexpr std::size_t kSlices = 1'000'000;

}  // namespace natech::io::limits
