#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "output/json.hpp"

namespace natech::io {
namespace {

constexpr int kIndent = 2;
constexpr int kOneLine = -1;

/// JSON allows U+0080 to U+009F as they are, but they steer a terminal.
std::string escape_high_controls(std::string text) {
  constexpr char kFirstByte = '\xC2';  // of U+0080 to U+00BF in UTF-8; the second byte is the code itself
  constexpr unsigned char kFirstPrintable = 0xA0;
  for (std::size_t at = text.find(kFirstByte); at != std::string::npos; at = text.find(kFirstByte, at + 1)) {
    const auto code = static_cast<unsigned char>(text[at + 1]);
    if (code < kFirstPrintable) text.replace(at, 2, fmt::format("\\u{:04x}", code));
  }
  return text;
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

/// Gives each item of a list one line, however much it holds. A list of numbers stays on its key's line.
void append_by_rows(std::string& text, const Json& json, std::size_t depth) {
  if (json.empty() || !(json.is_object() || json.front().is_structured())) {
    text += dump(json, kOneLine);
    return;
  }
  text += json.is_object() ? '{' : '[';
  for (auto item = json.begin(); item != json.end(); ++item) {
    text.append(item == json.begin() ? "\n" : ",\n").append(kIndent * (depth + 1), ' ');
    if (json.is_object()) {
      text += dump(item.key(), kOneLine) + ": ";
      append_by_rows(text, *item, depth + 1);
    } else {
      text += dump(*item, kOneLine);
    }
  }
  text.append("\n").append(kIndent * depth, ' ') += json.is_object() ? '}' : ']';
}

void visit_value(const Json& json, JsonVisitor& visitor);

void visit_members(const Json& object, JsonVisitor& visitor) {
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    visitor.text(key);
    visit_value(value, visitor);
  }
}

void visit_value(const Json& json, JsonVisitor& visitor) {
  if (json.is_object()) {
    visit_members(json, visitor);
    return visitor.map(json.size());
  }
  if (json.is_array()) {
    for (const Json& item : json) visit_value(item, visitor);
    return visitor.list(json.size());
  }
  if (json.is_string()) return visitor.text(json.get_ref<const std::string&>());
  if (json.is_boolean()) return visitor.boolean(json.get<bool>());
  if (json.is_number_integer()) return visitor.integer(json.get<std::int64_t>());
  if (json.is_number() && std::isfinite(json.get<double>())) return visitor.number(json.get<double>());
  visitor.null();
}

}  // namespace

struct JsonDocument::Tree {
  Json json;
  /// The last member, or null. It may have millions of numbers, so they do not get a line each.
  Json maps;
};

std::string JsonDocument::text() const {
  std::string text = dump(tree_->json, kIndent);
  if (!tree_->maps.is_null()) {
    text.replace(text.rfind("\n}"), std::string::npos, ",\n  \"maps\": ");
    append_by_rows(text, tree_->maps, 1);
    text += "\n}";
  }
  return escape_high_controls(std::move(text)) + "\n";
}

void JsonDocument::visit(JsonVisitor& visitor) const {
  visit_members(tree_->json, visitor);
  if (tree_->maps.is_null()) return visitor.map(tree_->json.size());
  visitor.text("maps");
  visit_value(tree_->maps, visitor);
  visitor.map(tree_->json.size() + 1);
}

JsonDocument finish_json(Json json, const Provenance& provenance, Json maps) {
  if (!provenance.warnings.empty()) json["warnings"] = provenance.warnings;
  json["provenance"] = {
      {"version", version()}, {"seed", provenance.seed}, {"input_hash", provenance.input_hash}};
  if (const engine::Timings* timings = provenance.timings) {
    json["timings"] = {{"read", timings->read}, {"compile", timings->compile}, {"solve", timings->solve}};
  }
  return JsonDocument(
      std::make_shared<const JsonDocument::Tree>(JsonDocument::Tree{std::move(json), std::move(maps)}));
}

}  // namespace natech::io
