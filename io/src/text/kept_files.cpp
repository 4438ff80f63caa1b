#include "natech/io/kept_files.hpp"

namespace natech::io {
namespace {

/// Empty if it has been removed.
std::filesystem::path working_directory() {
  std::error_code removed;
  return std::filesystem::current_path(removed);
}

}  // namespace

KeptFiles::KeptFiles() : working_directory_(working_directory()) {}

std::string KeptFiles::bytes(const std::filesystem::path& path,
                             const std::function<std::string(const std::filesystem::path&)>& read) {
  const std::lock_guard lock(mutex_);
  if (const auto found = files_.find(path); found != files_.end()) return found->second;
  std::string content = read(working_directory() == working_directory_ ? path : working_directory_ / path);
  return files_[path] = std::move(content);
}

}  // namespace natech::io
