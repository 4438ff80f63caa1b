#include "keys/types.hpp"

#include <algorithm>

#include "natech/base/text.hpp"

namespace natech::io {

bool Shape::fits_a_cell() const {
  if (kind == Kind::kEither) return std::ranges::any_of(parts, &Shape::fits_a_cell);
  return parts.empty() && kind != Kind::kSection;
}

std::vector<std::string> Section::key_names() const {
  std::vector<std::string> names;
  for (const Key* key : keys_) names.emplace_back(key->name);
  return names;
}

const Key* Section::find(std::string_view name) const {
  const auto* found = std::ranges::find(keys_, name, &Key::name);
  return found == keys_.end() ? nullptr : *found;
}

bool Section::has(const Key& key) const {
  return std::ranges::find(keys_, &key) != keys_.end();
}

void Number::check_unit(const Value& value) const {
  if (!bare_error.empty() && !has_unit(value)) fail(value.position, "{}", bare_error);
}

double Number::operator()(const Value& value) const {
  if (value.is_text()) check_unit(value);  // first, since the range means nothing without the unit
  const double number = Quantity::operator()(value);
  check_unit(value);
  return number;
}

Shape Number::shape() const {
  return {.kind = Shape::Kind::kNumber,
          .quantity = *this,
          .unit = unit,
          .needs_unit = !bare_error.empty(),
          .may_be_uncertain = may_be_uncertain};
}

Shape NumberOrFormula::shape() const {
  return compound(Shape::Kind::kEither, {Number::shape(), Formula::shape()});
}

Shape Relative::shape() const {
  Shape shape = Number(range, unit).shape();
  shape.unit_varies = true;
  return shape;
}

Shape Count::shape() const {
  return {.kind = Shape::Kind::kCount,
          .quantity = {Dimension::kNumber, static_cast<double>(least),
                       most == Shape::kUnlimited ? any().most : static_cast<double>(most)},
          .may_be_uncertain = may_be_uncertain};
}

Shape Flag::shape() {
  return {Shape::Kind::kFlag};
}

Shape Name::shape() const {
  return {.kind = Shape::Kind::kName, .words = {examples.begin(), examples.end()}, .catalogue = catalogue};
}

Shape Path::shape() {
  return {Shape::Kind::kPath};
}

Shape Assignment::shape() {
  return {Shape::Kind::kAssignment};
}

Shape Text::shape() {
  return {Shape::Kind::kText};
}

Shape Formula::shape() {
  return {Shape::Kind::kFormula};
}

Shape Interval::shape() {
  return {Shape::Kind::kInterval};
}

Shape Anything::shape() {
  return {Shape::Kind::kAnything};
}

bool Keyword::matches(const Value& value) const {
  return value.is_text() && lower(value.text) == word;
}

Shape Keyword::shape() const {
  return {.kind = Shape::Kind::kChoice, .words = {word}};
}

std::string KeyOf::operator()(const Value& value) const {
  const std::vector<std::string> names = section->key_names();
  return names[read_choice(value, names)];
}

Shape KeyOf::shape() const {
  Shape shape{Shape::Kind::kChoice};
  for (const Key* key : section->keys()) shape.words.push_back(key->name);
  return shape;
}

Shape Inner::shape() const {
  return {.kind = Shape::Kind::kSection, .section = section};
}

Shape compound(Shape::Kind kind, std::initializer_list<Shape> parts, std::size_t fewest_items,
               std::size_t most_items) {
  return {kind, parts, fewest_items, most_items};
}

}  // namespace natech::io
