#include "yaml/writing.hpp"

#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <set>

#include "natech/base/text.hpp"

namespace natech::io {

std::string yaml_name(const std::string& name) {
  const auto letter = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  };
  const auto plain = [&](char c) {
    return letter(c) || std::string_view(" .()+-").find(c) != std::string_view::npos;
  };
  static const std::set<std::string> words{"null", "yes", "no", "true", "false", "on", "off"};
  // A first digit may start a number or a date, in many spellings.
  if (!name.empty() && letter(name.front()) && name.front() > '9' && name.back() != ' ' &&
      std::all_of(name.begin(), name.end(), plain) && !words.contains(lower(name)))
    return name;
  YAML::Emitter quoted;
  quoted << YAML::DoubleQuoted << name;
  return quoted.c_str();
}

std::string yaml_names(const std::vector<std::string>& names) {
  std::vector<std::string> items(names.size());
  std::transform(names.begin(), names.end(), items.begin(), yaml_name);
  return "[" + join(items) + "]";
}

std::string yaml_number(double value) {
  const std::string text = exact_text(value);
  return text.find('.') == std::string::npos ? replace_all(text, "e", ".0e") : text;
}

void YamlLines::add(std::string_view key, const std::string& value) {
  lines_.push_back(yaml_name(std::string(key)) + ": " + value);
}

void YamlLines::add(std::string_view key, const YamlLines& map) {
  const std::string flow = map.has_block_ ? "" : "{" + join(map.lines_) + "}";
  map.has_block_ || (flow.size() > 90 && map.lines_.size() > 1) ? add_block(key, map.lines_, "  ")
                                                                : add(key, flow);
}

void YamlLines::add_list(std::string_view key, const std::vector<std::string>& items) {
  add_block(key, items, "  - ");
}

void YamlLines::add_section(std::string_view key, const YamlLines& map) {
  if (map.empty()) return;
  lines_.emplace_back();
  add_block(key, map.lines_, "  ");
}

void YamlLines::add_block(std::string_view key, const std::vector<std::string>& lines,
                          std::string_view indent) {
  has_block_ = true;
  lines_.push_back(yaml_name(std::string(key)) + ":");
  for (const std::string& line : lines) lines_.push_back(std::string(indent) + line);
}

std::string YamlLines::text() const {
  return join(lines_, "\n") + "\n";
}

}  // namespace natech::io
