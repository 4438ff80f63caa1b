#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "natech/engine/option_names.hpp"

namespace natech::io {

struct OutputFile {
  std::string name;  ///< ours, never taken from a model
  std::string content;
};

/// Writes all the files beside their places and only then renames them, so a full disk or a kill leaves
/// earlier results whole. Files that an earlier call wrote there, and this one does not, are removed.
/// Refuses to replace any of `inputs`.
void write_folder(const std::filesystem::path& folder, const std::vector<OutputFile>& files,
                  const std::vector<std::filesystem::path>& inputs, const engine::OptionNames& names);

/// The same for one file, which is compressed if its name ends in .gz.
void write_file(const std::filesystem::path& path, const std::string& content,
                const std::vector<std::filesystem::path>& inputs);

}  // namespace natech::io
