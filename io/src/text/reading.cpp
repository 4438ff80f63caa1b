#include "natech/io/reading.hpp"

#include <xxhash.h>

#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "text/encoding.hpp"
#include "text/loading.hpp"

namespace natech::io {
namespace {

std::string hash_of(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::shared_ptr<const Source> Reading::open(const std::filesystem::path& path, const Position& from,
                                            std::size_t most_bytes) {
  const std::filesystem::path full = from.source ? from.source->folder / replace_all(path.string(), "\\", "/")
                                                 : path;  // as written on Windows
  const auto source = std::make_shared<Source>(Source{.name = full.string(), .folder = full.parent_path()});
  source->supplied = from.source ? from.source->supplied : supplied;
  if (on_open) on_open(full);
  if (std::error_code absent; from.source && std::filesystem::equivalent(full, from.source->name, absent))
    fail(from, "the file names itself here; name the file that holds this part");
  const bool given = source->supplied && source->supplied->contains(source->name);
  source->text = decode_text(
      given ? source->supplied->at(source->name) : load_file(*this, full, from, most_bytes), *this, {source});
  files_.push_back(full);
  hashes_ += hash_of(source->text);
  return source;
}

std::string Reading::input_hash(std::string_view options) const {
  return hash_of(hashes_ + hash_of(options));
}

}  // namespace natech::io
