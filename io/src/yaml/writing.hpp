#pragma once

#include <string>
#include <vector>

namespace natech::io {

/// A name as a YAML scalar, quoted where natech or a reader of YAML 1.1, such as PyYAML, would take it
/// for something else.
[[nodiscard]] std::string yaml_name(const std::string& name);
[[nodiscard]] std::string yaml_names(const std::vector<std::string>& names);
/// The shortest text that has the same bits, and is a number in YAML 1.1 too.
[[nodiscard]] std::string yaml_number(double value);

/// A YAML map laid out as a person would: a short nested map stays on its key's line.
class YamlLines {
 public:
  /// `value` is YAML that fits on one line.
  void add(std::string_view key, const std::string& value);
  void add(std::string_view key, const YamlLines& map);
  void add_list(std::string_view key, const std::vector<std::string>& items);
  /// A map as a block after a blank line; nothing if it is empty.
  void add_section(std::string_view key, const YamlLines& map);

  [[nodiscard]] bool empty() const { return lines_.empty(); }
  [[nodiscard]] std::string text() const;
  bool operator==(const YamlLines&) const = default;

 private:
  void add_block(std::string_view key, const std::vector<std::string>& lines, std::string_view indent);

  std::vector<std::string> lines_;
  bool has_block_ = false;
};

}  // namespace natech::io
