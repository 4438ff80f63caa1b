#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <string>

namespace natech::io {

/// The bytes of files as they were first read. Several threads may share it.
class KeptFiles {
 public:
  KeptFiles();

  /// Calls `read` only for a path that is new. A relative path keeps its meaning if the working directory
  /// changes later.
  [[nodiscard]] std::string bytes(const std::filesystem::path& path,
                                  const std::function<std::string(const std::filesystem::path&)>& read);

 private:
  std::filesystem::path working_directory_;
  std::mutex mutex_;
  std::map<std::filesystem::path, std::string> files_;
};

}  // namespace natech::io
