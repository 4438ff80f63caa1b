#include "schema/wording.hpp"

#include <algorithm>

#include "keys/distributions.hpp"
#include "natech/base/text.hpp"

namespace natech::io {
namespace {

void add_with_inner(const Section* section, std::vector<const Section*>& found) {
  if (std::ranges::count(found, section) > 0) return;
  found.push_back(section);
  for (const Key* key : section->keys()) {
    for (const Shape& shape : flattened(key->describe())) {
      if (shape.section) add_with_inner(shape.section, found);
    }
  }
}

}  // namespace

std::vector<Shape> flattened(const Shape& shape) {
  std::vector<Shape> all{shape};
  for (const Shape& part : shape.parts) std::ranges::move(flattened(part), std::back_inserter(all));
  return all;
}

std::vector<const Section*> sections_within(const std::vector<const Section*>& files) {
  std::vector<const Section*> found;
  for (const Section* file : files) add_with_inner(file, found);
  add_with_inner(&kUncertain, found);  // it stands in place of a number, and no key names it
  return found;
}

std::string_view bare_unit(const Shape& number) {
  return number.unit.empty() ? default_unit(number.quantity.dimension) : number.unit;
}

std::string key_list(const std::vector<const Key*>& keys, std::string_view last) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Key* key : keys) names.push_back(fmt::format("`{}`", key->name));
  return enumerate(names, last);
}

std::vector<const Key*> rivals(const Section& section, const Key& key) {
  std::vector<const Key*> others;
  for (const Group* group : section.groups()) {
    if (group->need == Need::kAtLeastOne || std::ranges::count(group->keys, &key) == 0) continue;
    std::ranges::copy_if(group->keys, std::back_inserter(others),
                         [&](const Key* other) { return other != &key; });
  }
  return others;
}

}  // namespace natech::io
