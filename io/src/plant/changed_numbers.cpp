#include <set>

#include "plant/sections.hpp"

namespace natech::io {
namespace {

/// Compares a document with a copy in which settings have replaced some values.
class Replacements {
 public:
  /// False if anything was replaced but a text by a text, or if one copy of an alias was replaced.
  bool compare(const Value& before, const Value& after) {
    const Origin origin = origin_of(before.position);
    const bool kept = origin == origin_of(after.position);
    if (before.kind != after.kind || before.items.size() != after.items.size()) return false;
    if (!before.is_text() && !kept) return false;
    if (before.is_text())
      return kept ? keep(origin) : !kept_.contains(origin) && texts.emplace(origin, &after).second;
    for (std::size_t i = 0; i < before.items.size(); ++i) {
      if (!compare(before.items[i], after.items[i])) return false;
    }
    return true;
  }

  std::map<Origin, const Value*> texts;

 private:
  bool keep(const Origin& origin) {
    kept_.insert(origin);
    return !texts.contains(origin);
  }

  std::set<Origin> kept_;
};

}  // namespace

std::shared_ptr<const spec::Plant> with_changed_numbers(const PlantFile& file, const Value& before,
                                                        const Value& after) {
  Replacements replacements;
  if (!replacements.compare(before, after)) return nullptr;
  const auto changed = std::make_shared<spec::Plant>(*file.spec);
  std::set<Origin> used;
  for (std::size_t i = 0; i < changed->parameters.size(); ++i) {
    spec::Parameter& parameter = changed->parameters[i];
    const auto replaced = replacements.texts.find(origin_of(parameter.position));
    if (replaced == replacements.texts.end()) continue;
    const Value& value = *replaced->second;
    if (!file.readers[i] || has_unit(value) != parameter.has_unit) return nullptr;
    if (!Messages().attempt([&] { parameter.value = file.readers[i](value); })) return nullptr;
    parameter.position = value.position;
    used.insert(replaced->first);
  }
  return used.size() == replacements.texts.size() ? changed : nullptr;
}

}  // namespace natech::io
