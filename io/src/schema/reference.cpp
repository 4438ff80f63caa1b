#include <algorithm>
#include <cmath>

#include "keys/network.hpp"
#include "keys/plant.hpp"
#include "natech/base/text.hpp"
#include "natech/io/schema.hpp"
#include "schema/wording.hpp"

namespace natech::io {
namespace {

constexpr std::string_view kIntroduction = R"(# Keys

This page lists every key of a [plant](#plant) file and of a [network](#network) file.
`natech schema --reference` writes it from the declarations that the program reads files by, so do not edit it.

- The unit is that of a bare number. A number may also be written [with a unit](files.md#quantities), and a share
  with `%`. A unit in italics cannot be written: the number stands alone.
- The range is for the number in that unit.
- A number of a plant may be [uncertain](#uncertain).
- A flag is `true`, `false`, `yes` or `no`. Flags and choices may be in any letter case, and keys may not.
- In a map, you choose the names. A formula is in [the formula language](formulas.md).
)";

std::string heading_of(const Section& section) {
  std::string heading = replace_all(section.title(), "_", " ");
  heading.front() = static_cast<char>(std::toupper(heading.front()));
  return heading;
}

std::string link_to(const Section& section) {
  return fmt::format("[{}](#{})", replace_all(section.title(), "_", " "),
                     replace_all(section.title(), "_", "-"));
}

std::string type_text(const Shape& shape);

/// In brackets where it has several forms, so that their "or" does not reach outside.
std::string item_text(const Shape& item) {
  return item.kind == Shape::Kind::kEither ? "(" + type_text(item) + ")" : type_text(item);
}

std::vector<std::string> forms_of(const Shape& shape) {
  using enum Shape::Kind;
  std::vector<std::string> forms;
  switch (shape.kind) {
    case kNumber:
      return {shape.quantity.dimension == Dimension::kShare ? "share" : "number"};
    case kCount:
      return {"whole number"};
    case kFlag:
      return {"flag"};
    case kName:
      return {"name"};
    case kPath:
      return {"path"};
    case kText:
      return {"text"};
    case kInterval:
      return {"`FIRST..LAST`"};
    case kAssignment:
      return {"`PATH=VALUE`"};
    case kFormula:
      return {"formula"};
    case kAnything:
      return {"anything"};
    case kSection:
      return {link_to(*shape.section)};
    case kMap:
      return {"map of " + item_text(shape.parts.front())};
    case kPair:
      return {fmt::format("[{}, {}]", type_text(shape.parts.front()), type_text(shape.parts.back()))};
    case kList:
      if (shape.fewest_items != shape.most_items) return {"list of " + item_text(shape.parts.front())};
      return {"[" + join(std::vector(shape.most_items, type_text(shape.parts.front()))) + "]"};
    case kChoice:
      for (const auto* words : {&shape.words, &shape.synonyms}) {
        for (const std::string_view word : *words) forms.push_back(fmt::format("`{}`", word));
      }
      break;
    case kEither:
      for (const Shape& part : shape.parts) std::ranges::move(forms_of(part), std::back_inserter(forms));
      break;
  }
  return forms;
}

std::string type_text(const Shape& shape) {
  return enumerate(forms_of(shape), "or");
}

std::string unit_text(const Shape& number) {
  if (number.needs_unit) return "must be written";
  if (number.unit_varies) return std::string(number.unit);
  if (!number.unit.empty()) return fmt::format("*{}*", number.unit);
  return bare_unit(number).empty() ? "" : fmt::format("`{}`", bare_unit(number));
}

/// A large power of ten as `1e9`, which is easier to read than its zeros.
std::string bound_text(double bound) {
  constexpr double kFirstShortened = 6;
  const double exponent = std::round(std::log10(std::abs(bound)));
  if (exponent < kFirstShortened || std::pow(10, exponent) != std::abs(bound))
    return fmt::format("{}", bound);
  return fmt::format("{}1e{}", bound < 0 ? "-" : "", exponent);
}

std::string range_text(const Shape& number) {
  const Quantity& range = number.quantity;
  const bool has_least = std::isfinite(range.least);
  const std::string least = has_least ? bound_text(range.least) : "";

  if (!std::isfinite(range.most)) return has_least ? (range.excludes_least ? "> " : "≥ ") + least : "";
  const std::string most = bound_text(range.most);
  // The unit column does not name the unit of such a range.
  std::string limit = number.needs_unit ? fmt::format("{} `{}`", most, bare_unit(number)) : most;
  if (!has_least) return "≤ " + limit;
  if (range.least == range.most) return limit;
  return range.excludes_least ? "> " + least + ", ≤ " + limit : least + " to " + limit;
}

/// What `text` says of a key's numbers. The two of a pair are told apart; other forms follow the first.
std::string numbers_text(const Shape& shape, std::string (*text)(const Shape&)) {
  for (const Shape& part : flattened(shape)) {
    if (part.kind == Shape::Kind::kNumber || part.kind == Shape::Kind::kCount) return text(part);
    if (part.kind != Shape::Kind::kPair) continue;
    const std::string second = text(part.parts.back());
    return text(part.parts.front()) + "; " + (second.empty() ? "none" : second);
  }
  return "";
}

std::string default_text(const Key& key) {
  switch (key.presence) {
    case Key::Presence::kRequired:
      return "**required**";
    case Key::Presence::kDefaulted:
      return fmt::format("`{}`", key.fallback);
    case Key::Presence::kOptional:
      break;
  }
  return std::string(key.fallback);
}

std::string_view need_text(Need need) {
  switch (need) {
    case Need::kAtMostOne:
      return "at most one";
    case Need::kExactlyOne:
      return "exactly one";
    case Need::kAtLeastOne:
      return "at least one";
  }
  throw std::logic_error("unknown need");
}

/// Where the section can stand.
std::string place_text(const Section& section, const std::vector<const Section*>& sections) {
  if (&section == &kUncertain)
    return "This stands in place of a number of a plant, or a constant of a network. See "
           "[Uncertainty](uncertainty.md).";
  std::vector<std::string> places;
  for (const Section* outer : sections) {
    std::vector<const Key*> holders;
    for (const Key* key : outer->keys()) {
      if (std::ranges::count(flattened(key->describe()), &section, &Shape::section) > 0)
        holders.push_back(key);
    }
    if (!holders.empty())
      places.push_back(fmt::format("{} in {}", key_list(holders, "and"), link_to(*outer)));
  }
  return places.empty() ? "These are the keys of the file itself."
                        : fmt::format("Under {}.", join(places, "; "));
}

std::string section_text(const Section& section, const std::vector<const Section*>& sections) {
  const bool is_file = &section == &kPlant || &section == &kNetwork;
  std::string text = fmt::format("\n{} {}\n\n{}\n\n", is_file ? "##" : "###", heading_of(section),
                                 place_text(section, sections));
  text += "| key | type | unit | range | default | meaning |\n|---|---|---|---|---|---|\n";
  for (const Key* key : section.keys()) {
    const Shape shape = key->describe();
    text += fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", key->name, type_text(shape),
                        numbers_text(shape, unit_text), numbers_text(shape, range_text), default_text(*key),
                        key->meaning);
  }
  std::vector<std::string> rules;
  for (const Group* group : section.groups())
    rules.push_back(fmt::format("Give {} of {}.", need_text(group->need),
                                key_list({group->keys.begin(), group->keys.end()}, "and")));
  if (section.find(kCatalogueKey)) rules.emplace_back("Keys from the entry of the catalogue count as given.");
  return rules.empty() ? text : text + "\n" + join(rules, "\n") + "\n";
}

}  // namespace

std::string key_reference() {
  const std::vector<const Section*> sections = sections_within({&kPlant, &kNetwork});
  std::string text(kIntroduction);
  for (const Section* section : sections) text += section_text(*section, sections);
  return text;
}

}  // namespace natech::io
