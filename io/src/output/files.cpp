#include "natech/io/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <fstream>

#include "natech/base/error.hpp"
#include "natech/base/text.hpp"

namespace natech::io {
namespace {

namespace fs = std::filesystem;

/// Lists what the last run wrote, so that a plot of a removed configuration does not outlive it.
constexpr const char* kManifest = ".natech-files";

[[noreturn]] void cannot_write(const fs::path& path, std::string_view why) {
  throw std::runtime_error(
      fmt::format("cannot write {}: {}; earlier results are unchanged", path.string(), why));
}

bool is_input(const fs::path& path, const std::vector<fs::path>& inputs) {
  std::error_code absent;
  return std::any_of(inputs.begin(), inputs.end(),
                     [&](const fs::path& input) { return fs::equivalent(path, input, absent); });
}

std::string gzipped(const std::string& content) {
  constexpr int kGzipWindow = 15 + 16;
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  std::string packed(deflateBound(&stream, content.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(content.data()));
  stream.avail_in = static_cast<uInt>(content.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  const bool whole = deflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_in == content.size();
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  if (!whole) throw std::runtime_error("the file is too large to compress; write it without .gz");
  return packed;
}

/// Removes `.NAME.PROCESS.part` where that process has ended: it was killed before it could do so itself.
/// Only names with this `start` are looked at.
void remove_dead_drafts(const fs::path& folder, const std::string& start,
                        const std::vector<fs::path>& inputs) {
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.extension() != ".part" || !path.filename().string().starts_with(start)) continue;
    const std::string digits = path.stem().extension().string();
    pid_t process = 0;
    const char* last = digits.data() + digits.size();
    if (digits.empty() || std::from_chars(digits.data() + 1, last, process).ptr != last || process <= 0)
      continue;
    if (::kill(process, 0) != 0 && errno == ESRCH && !is_input(path, inputs)) ::unlink(path.c_str());
  }
}

/// Files written in full under temporary names, and removed again unless committed.
class Staging {
 public:
  explicit Staging(const std::vector<fs::path>& inputs) : inputs_(inputs) {}
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() {
    for (const auto& staged : staged_) ::unlink(staged.first.c_str());
  }

  void add(const fs::path& path, std::string_view content) {
    if (is_input(path, inputs_)) {
      throw InputError(
          fmt::format("{}: this is an input, and would be overwritten; choose another place for the output",
                      path.string()));
    }
    if (fs::exists(path) && !fs::is_regular_file(path)) cannot_write(path, "it is not a plain file");
    const fs::path temporary =
        path.parent_path() / fmt::format(".{}.{}.part", path.filename().string(), ::getpid());
    const int file = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (file < 0) cannot_write(path, std::strerror(errno));
    staged_.emplace_back(temporary, path);
    int error = 0;
    while (!content.empty() && error == 0) {
      const ssize_t written = ::write(file, content.data(), content.size());
      if (written >= 0) content.remove_prefix(written);
      if (written < 0 && errno != EINTR) error = errno;
    }
    if (error == 0 && ::fsync(file) != 0) error = errno;
    if (::close(file) != 0 && error == 0) error = errno;
    if (error != 0) cannot_write(path, std::strerror(error));
  }

  void commit() {
    for (const auto& [temporary, path] : staged_) fs::rename(temporary, path);
    staged_.clear();
  }

 private:
  const std::vector<fs::path>& inputs_;
  std::vector<std::pair<fs::path, fs::path>> staged_;
};

}  // namespace

void write_folder(const fs::path& folder, const std::vector<OutputFile>& files,
                  const std::vector<fs::path>& inputs, const engine::OptionNames& names) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) cannot_write(folder, error.message() + "; name another folder with " + std::string(names.out));
  remove_dead_drafts(folder, ".", inputs);
  std::vector<std::string> stale;
  std::ifstream earlier(folder / kManifest);
  for (std::string name; std::getline(earlier, name);) {
    if (name.find('/') == std::string::npos) stale.push_back(name);
  }
  Staging staging(inputs);
  std::string manifest;
  for (const OutputFile& file : files) {
    staging.add(folder / file.name, file.content);
    manifest += file.name + "\n";
    std::erase(stale, file.name);
  }
  staging.add(folder / kManifest, manifest);
  staging.commit();
  for (const std::string& name : stale) {
    if (!is_input(folder / name, inputs)) ::unlink((folder / name).c_str());
  }
}

void write_file(const fs::path& path, const std::string& content, const std::vector<fs::path>& inputs) {
  remove_dead_drafts(path.parent_path(), "." + path.filename().string() + ".", inputs);
  Staging staging(inputs);
  staging.add(path, lower(path.extension().string()) == ".gz" ? gzipped(content) : content);
  staging.commit();
}

}  // namespace natech::io
