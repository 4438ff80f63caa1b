#include "text/loading.hpp"

#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

#include "natech/io/kept_files.hpp"

namespace natech::io {
namespace {

constexpr std::size_t kChunkBytes = 1U << 16U;
constexpr std::string_view kGzipMark = "\x1F\x8B";

void check_size(std::size_t size, std::size_t most_bytes, const std::filesystem::path& path,
                const Position& blame) {
  if (size <= most_bytes) return;
  fail(blame, "cannot read {}: it holds more than the limit of {} MiB; {}", path.string(), most_bytes >> 20U,
       most_bytes == limits::kYamlBytes ? "put large tables in CSV files, or a large network in BIF or XDSL"
                                        : "split it");
}

std::string read_bytes(const std::filesystem::path& path, const Position& blame, std::size_t most_bytes) {
  const auto refuse = [&](std::string_view why) { fail(blame, "cannot read {}: {}", path.string(), why); };
  std::error_code stream;
  if (std::filesystem::is_directory(path, stream)) refuse("it is a folder; name a file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) refuse(fmt::format("{}; check the path", std::strerror(errno)));
  std::string bytes;
  if (const std::size_t size = std::filesystem::file_size(path, stream); !stream) {
    check_size(size, most_bytes, path, blame);
    bytes.reserve(size);
  }
  std::string chunk(kChunkBytes, '\0');
  while (std::feof(file.get()) == 0) {
    const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (std::ferror(file.get()) != 0) refuse(std::strerror(errno));
    check_size(bytes.size() + count, most_bytes, path, blame);
    bytes.append(chunk, 0, count);
  }
  return bytes;
}

/// Hands the contents of all gzip streams at the start of `packed` to `take`, and returns what follows them;
/// none if they are damaged. zlib's own gzread would drop that rest unseen.
std::optional<std::string_view> unpack(std::string_view packed,
                                       const std::function<void(std::string_view)>& take) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();  // 16 asks for gzip's header
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  std::string chunk(kChunkBytes, '\0');
  while (packed.starts_with(kGzipMark)) {
    inflateReset(&stream);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = static_cast<uInt>(packed.size());
    for (int status = Z_OK; status != Z_STREAM_END;) {
      stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
      stream.avail_out = static_cast<uInt>(chunk.size());
      status = inflate(&stream, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) return {};
      take(std::string_view(chunk).substr(0, chunk.size() - stream.avail_out));
    }
    packed.remove_prefix(packed.size() - stream.avail_in);
  }
  return packed;
}

}  // namespace

std::string load_file(Reading& reading, const std::filesystem::path& path, const Position& blame,
                      std::size_t most_bytes) {
  const auto read = [&](const std::filesystem::path& place) { return read_bytes(place, blame, most_bytes); };
  std::string bytes = reading.kept ? reading.kept->bytes(path, read) : read(path);
  if (!bytes.starts_with(kGzipMark)) return bytes;
  std::size_t size = 0;  // measured first, so that a refusal takes no memory
  const auto rest =
      unpack(bytes, [&](std::string_view part) { check_size(size += part.size(), most_bytes, path, blame); });
  if (!rest)
    fail(blame, "cannot read {}: the compressed data is damaged or cut short; fetch the file again",
         path.string());
  if (rest->find_first_not_of(std::string_view("\0 \t\r\n", 5)) != std::string_view::npos) {
    reading.warn(
        option_position(path.string()),
        fmt::format("the last {} bytes come after the compressed data, and were not read; unpack the "
                    "file, add them to it, and compress it again",
                    rest->size()));
  }
  std::string text;
  text.reserve(size);
  unpack(bytes, [&](std::string_view part) { text += part; });
  return text;
}

}  // namespace natech::io
