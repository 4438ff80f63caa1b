#include <algorithm>

#include "natech/base/position.hpp"
#include "natech/base/text.hpp"

namespace natech {

Position Position::at(std::shared_ptr<const Source> source, std::size_t offset) {
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  const auto line = static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')) + 1;
  const std::size_t column = before.size() - (before.rfind('\n') + 1) + 1;
  return {std::move(source), line, column};
}

Position option_position(std::string_view option, std::string_view value) {
  return {std::make_shared<Source>(
      Source{.name = fmt::format("{}{}{}", option, value.empty() ? "" : " ", value)})};
}

std::string Position::describe(std::string_view message) const {
  if (!source) return printable(message);
  if (line == 0) return printable(fmt::format("{}: {}", source->name, message));
  std::string_view text = source->text;
  for (std::size_t skipped = 1; skipped < line && !text.empty(); ++skipped) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  text = text.substr(0, text.find('\n'));
  std::size_t offset = std::min(text.size(), column > 0 ? column - 1 : 0);
  const std::size_t shown_column = display_width(text.substr(0, offset)) + 1;
  if (offset > 100) {
    std::size_t start = offset - 60;
    while (start < offset && (static_cast<unsigned char>(text[start]) & 0xC0U) == 0x80U) ++start;
    text.remove_prefix(start);
    offset -= start;
  }
  return printable(fmt::format("{}:{}:{}: {}\n    {}\n    {}^", source->name, line, shown_column,
                               shorten(message, 2000), replace_all(shorten(text, 140), "\t", " "),
                               std::string(display_width(text.substr(0, offset)), ' ')));
}

}  // namespace natech
