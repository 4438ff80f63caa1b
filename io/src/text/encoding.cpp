#include "text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <optional>

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

using namespace std::string_view_literals;

/// The longest start of `bytes` that is valid in `encoding`, as UTF-8; `bytes` keeps the rest.
std::string convert(std::string_view& bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), iconv_close);
  if (reinterpret_cast<std::intptr_t>(converter.get()) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert from {}", encoding));
  }
  std::string text(bytes.size() * 3, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  bytes.remove_prefix(bytes.size() - in_left);
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark: mostly ASCII, so every other byte is zero.
  std::array<std::size_t, 2> zeros{};
  const std::size_t seen = std::min<std::size_t>(bytes.size(), 400);
  for (std::size_t i = 0; i < seen; ++i) zeros[i % 2] += bytes[i] == '\0';
  if (zeros[1] > seen / 4 && zeros[0] <= seen / 20) return "UTF-16LE";
  if (zeros[0] > seen / 4 && zeros[1] <= seen / 20) return "UTF-16BE";
  return nullptr;
}

/// Such a pair is an accented letter in UTF-8, and nothing likely in Windows-1252.
bool has_utf8_letter(std::string_view bytes) {
  return std::adjacent_find(bytes.begin(), bytes.end(), [](unsigned char lead, unsigned char next) {
           return lead == 0xC3 && (next & 0xC0U) == 0x80U;
         }) != bytes.end();
}

Position place_after(const Position& file, const std::string& text) {
  return Position::at(std::make_shared<Source>(Source{file.source->name, text}), text.size());
}

std::string to_utf8(std::string_view bytes, Reading& reading, const Position& file) {
  const char* wide = wide_encoding(bytes);
  std::string_view rest = bytes;
  std::string text = convert(rest, wide ? wide : "UTF-8");
  if (rest.empty()) return text;
  // Valid UTF-8 beside bytes that are not: read as Windows-1252, half of the names would change.
  if (!wide && is_ascii(text) && !has_utf8_letter(rest)) {
    const Position place = place_after(file, text);
    rest = bytes;
    text = convert(rest, "WINDOWS-1252");
    if (rest.empty()) {
      if (bytes.substr(0, 100).find("encoding=") == std::string_view::npos) {
        reading.note({file.source}, fmt::format("line {} is not UTF-8, so the file was read as Windows-1252; "
                                                "save it as UTF-8 if names look wrong",
                                                place.line));
      }
      return text;
    }
  }
  fail(place_after(file, text), "the text is damaged here, or mixes encodings; save the file as UTF-8");
}

}  // namespace

std::string with_plain_spaces(std::string text) {
  for (const auto* invisible : {"\uFEFF", "\u200B"}) text = replace_all(text, invisible, "");
  for (const auto* space : {"\u00A0", "\u202F", "\u2007", "\u2009"}) text = replace_all(text, space, " ");
  return text;
}

std::string decode_text(std::string bytes, Reading& reading, const Position& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    fail(file, "this is a workbook, an office document or a zip archive; save it as plain text or CSV");
  }
  std::string text = std::move(bytes);
  if (!is_ascii(text) || wide_encoding(text)) text = with_plain_spaces(to_utf8(text, reading, file));
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS tools
  if (text.find('\0') != std::string::npos) fail(file, "this is not a text file; save it as UTF-8 text");
  if (text.find('\r') != std::string::npos) text = replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n");
  return text;
}

}  // namespace natech::io
