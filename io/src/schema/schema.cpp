#include "natech/io/schema.hpp"

#include <cmath>

#include "keys/network.hpp"
#include "keys/plant.hpp"
#include "output/json.hpp"
#include "plant/catalogue.hpp"
#include "schema/wording.hpp"

// A keyword such as `minimum` or `pattern` binds only values of its own type. So the bounds hold for bare
// numbers, and a text with a unit is left to the reader.
namespace natech::io {
namespace {

constexpr const char* kNumberPattern = R"(^\s*[-+−]?\.?[0-9])";
constexpr const char* kNumberWithUnitPattern = R"(^\s*[-+−]?[0-9.]+([eE][-+]?[0-9]+)?(\s+\S|[^0-9.eE\s]))";

Json definition_link(std::string_view title) {
  return {{"$ref", fmt::format("#/definitions/{}", title)}};
}

Json of_types(const std::vector<std::string>& types) {
  return {{"type", types}};
}

Json any_of(const std::vector<Json>& forms) {
  return {{"anyOf", forms}};
}

/// The schema's patterns have no flag for letter case.
Json in_any_case(const std::vector<std::string_view>& words) {
  std::string pattern;
  for (const std::string_view word : words) {
    if (!pattern.empty()) pattern += '|';
    for (const char letter : word) {
      const auto upper = static_cast<char>(std::toupper(letter));
      const auto small = static_cast<char>(std::tolower(letter));
      pattern += upper == small ? std::string{letter} : std::string{'[', upper, small, ']'};
    }
  }
  return {{"type", "string"}, {"pattern", fmt::format(R"(^\s*({})\s*$)", pattern)}};
}

/// Draft 7 ignores whatever stands beside a `$ref`, so the link goes one level down.
Json narrowed(std::string_view title, const Json& limits) {
  if (limits.empty()) return definition_link(title);
  Json schema{{"allOf", Json::array({definition_link(title)})}};
  schema.update(limits);
  return schema;
}

Json bound(double value) {
  return value == std::floor(value) ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json number_schema(const Shape& shape) {
  if (shape.needs_unit) {
    return any_of(
        {{{"type", "string"}, {"pattern", kNumberWithUnitPattern}}, definition_link(kUncertain.title())});
  }
  const Quantity& range = shape.quantity;
  Json limits = Json::object();
  if (shape.kind == Shape::Kind::kCount) limits["multipleOf"] = 1;
  if (std::isfinite(range.least))
    limits[range.excludes_least ? "exclusiveMinimum" : "minimum"] = bound(range.least);
  if (std::isfinite(range.most)) limits["maximum"] = bound(range.most);
  return narrowed(shape.may_be_uncertain ? "number" : "plain_number", limits);
}

Json name_schema(const Shape& shape) {
  Json hints = Json::object();
  if (!shape.words.empty()) hints["examples"] = shape.words;
  if (!shape.catalogue.empty()) hints["examples"] = catalogue().find(shape.catalogue)->key_names();
  return narrowed("name", hints);
}

/// An editor offers the words of the `enum`, and the pattern lets the other spellings pass.
Json choice_schema(const Shape& shape) {
  std::vector<std::string_view> spellings = shape.words;
  spellings.insert(spellings.end(), shape.synonyms.begin(), shape.synonyms.end());
  return any_of({{{"enum", shape.words}}, in_any_case(spellings)});
}

Json shape_schema(const Shape& shape);

Json list_schema(Json items, std::size_t fewest, std::size_t most) {
  Json schema{{"type", "array"}, {"items", std::move(items)}};
  if (fewest > 0) schema["minItems"] = fewest;
  if (most != Shape::kUnlimited) schema["maxItems"] = most;
  return schema;
}

Json map_schema(const Shape& shape) {
  Json schema = shape.fewest_items > 0 ? Json{{"type", "object"}, {"minProperties", shape.fewest_items}}
                                       : of_types({"object", "null"});
  const Json item = shape_schema(shape.parts.front());
  if (!item.empty()) schema["additionalProperties"] = item;
  return schema;
}

Json either_schema(const Shape& shape) {
  std::vector<Json> forms;
  for (const Shape& part : shape.parts) {
    // A bare number must not pass as a formula, or its bounds would bind nothing.
    const Json form = part.kind == Shape::Kind::kFormula ? Json{{"type", "string"}} : shape_schema(part);
    for (const Json& one : form.value("anyOf", Json::array({form}))) forms.push_back(one);
  }
  return any_of(forms);
}

Json shape_schema(const Shape& shape) {
  using enum Shape::Kind;
  switch (shape.kind) {
    case kNumber:
    case kCount:
      return number_schema(shape);
    case kFlag:
      return any_of({{{"type", "boolean"}}, in_any_case({"true", "false", "yes", "no"})});
    case kName:
      return name_schema(shape);
    case kPath:
      return {{"type", {"string", "number", "boolean"}}, {"minLength", 1}};
    case kText:
      return of_types({"string", "number", "boolean", "null"});
    case kAssignment:
      return {{"type", "string"}, {"pattern", "="}};
    case kInterval:
      return {{"type", "string"}, {"pattern", R"(\.\.)"}};
    case kFormula:
      return of_types({"string", "number", "boolean"});
    case kChoice:
      return choice_schema(shape);
    case kList:
      return list_schema(shape_schema(shape.parts.front()), shape.fewest_items, shape.most_items);
    case kPair:
      return list_schema(Json::array({shape_schema(shape.parts.front()), shape_schema(shape.parts.back())}),
                         2, 2);
    case kMap:
      return map_schema(shape);
    case kSection:
      return definition_link(shape.section->title());
    case kEither:
      return either_schema(shape);
    case kAnything:
      return Json::object();
  }
  throw std::logic_error("unknown shape");
}

/// What an editor shows for a key.
std::string hover_text(const Section& section, const Key& key) {
  std::string text(key.meaning);
  std::vector<Shape> numbers = flattened(key.describe());
  std::erase_if(numbers, [](const Shape& shape) { return shape.kind != Shape::Kind::kNumber; });
  if (numbers.size() == 1 && numbers.front().needs_unit) text += " It needs its unit.";
  for (const Shape& number : numbers) {
    if (number.needs_unit || bare_unit(number).empty()) continue;
    text += fmt::format(" Unit{}: {}.",
                        numbers.size() == 1         ? ""
                        : &number == numbers.data() ? " of the first"
                                                    : " of the second",
                        bare_unit(number));
  }
  if (const auto others = rivals(section, key); !others.empty())
    text += fmt::format(" It stands in place of {}.", key_list(others, "or"));
  if (!key.fallback.empty()) text += fmt::format(" Default: {}.", key.fallback);
  return text;
}

/// For each thing that a map must have, the keys of which any one gives it.
std::vector<std::vector<const Key*>> demands(const Section& section) {
  std::vector<std::vector<const Key*>> all;
  for (const Key* key : section.keys()) {
    if (key->presence == Key::Presence::kRequired) all.push_back({key});
  }
  for (const Group* group : section.groups()) {
    if (group->need != Need::kAtMostOne) all.emplace_back(group->keys.begin(), group->keys.end());
  }
  if (const Key* entry = section.find(kCatalogueKey)) {
    for (std::vector<const Key*>& keys : all) keys.push_back(entry);
  }
  return all;
}

Json section_schema(const Section& section) {
  const std::vector<std::vector<const Key*>> needed = demands(section);
  Json schema = needed.empty() ? of_types({"object", "null"}) : Json{{"type", "object"}};
  schema["additionalProperties"] = false;
  for (const Key* key : section.keys()) {
    Json property{{"description", hover_text(section, *key)}};
    property.update(shape_schema(key->describe()));
    put(schema["properties"], std::string(key->name), std::move(property));
    for (const Key* other : rivals(section, *key))
      schema["dependencies"][std::string(key->name)]["propertyNames"]["not"]["enum"].push_back(other->name);
  }
  for (const std::vector<const Key*>& keys : needed) {
    if (keys.size() == 1) {
      schema["required"].push_back(keys.front()->name);
      continue;
    }
    std::vector<Json> ways;
    ways.reserve(keys.size());
    for (const Key* key : keys) ways.push_back({{"required", Json::array({key->name})}});
    schema["allOf"].push_back(any_of(ways));
  }
  return schema;
}

Json all_definitions(const std::vector<const Section*>& files) {
  Json definitions;
  for (const Section* section : sections_within(files))
    put(definitions, std::string(section->title()), section_schema(*section));
  definitions["name"] = {{"$comment", "Names are text as typed, so 1, true and null are names too."},
                         {"type", {"string", "number", "boolean", "null"}},
                         {"minLength", 1}};
  definitions["plain_number"] = of_types({"number", "string"});
  definitions["plain_number"]["pattern"] = kNumberPattern;
  definitions["number"] = any_of({definition_link("plain_number"), definition_link(kUncertain.title())});
  return definitions;
}

}  // namespace

std::string json_schema(const std::string& kind) {
  std::vector<const Section*> files{&kPlant, &kNetwork};
  if (!kind.empty()) std::erase_if(files, [&](const Section* file) { return file->title() != kind; });
  const Json definitions = all_definitions(files);
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", "A natech " + (kind.empty() ? "model" : kind)}};
  if (kind.empty()) {
    schema["if"] = any_of({{{"required", Json::array({kNetwork.nodes.name})}},
                           {{"required", Json::array({kNetwork.groups.name})}}});
    schema["then"] = definition_link(kNetwork.title());
    schema["else"] = definition_link(kPlant.title());
  } else {
    schema.update(definitions.at(kind));
  }
  schema["definitions"] = definitions;
  return schema.dump(2) + "\n";
}

}  // namespace natech::io
