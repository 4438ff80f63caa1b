#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "natech/base/messages.hpp"
#include "natech/engine/option_names.hpp"
#include "natech/io/limits.hpp"

namespace natech::io {

class KeptFiles;

/// What reading one model has met: its files, its errors and its warnings.
class Reading : public Messages {
 public:
  const engine::OptionNames* option_names = &engine::kPlainOptionNames;  ///< for messages
  std::shared_ptr<const SuppliedFiles> supplied;
  std::shared_ptr<KeptFiles> kept;  ///< if set, each file comes from the disk only once
  std::function<void(const std::filesystem::path&)> on_open;  ///< called first, even if the file is missing

  /// Loads a file, which may be gzipped and in any common encoding. `from` is where it was named.
  std::shared_ptr<const Source> open(const std::filesystem::path& path, const Position& from = {},
                                     std::size_t most_bytes = limits::kFileBytes);

  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }
  /// Of the decoded texts of the files, in the order of opening, and of `options`. 32 hexadecimal digits.
  [[nodiscard]] std::string input_hash(std::string_view options) const;

 private:
  std::vector<std::filesystem::path> files_;
  std::string hashes_;
};

}  // namespace natech::io
