#include "natech/base/text.hpp"
#include "output/json.hpp"
#include "plant/catalogue.hpp"

namespace natech::io {
namespace {

Json as_json(const Value& value) {
  if (value.is_text()) return parse_number(value.text) ? Json(*parse_number(value.text)) : Json(value.text);
  Json json = value.is_map() ? Json::object() : Json::array();
  for (std::size_t i = 0; i < value.items.size(); ++i)
    value.is_map() ? put(json, value.keys[i].text, as_json(value.items[i]))
                   : json.push_back(as_json(value.items[i]));
  return json;
}

}  // namespace

std::string catalogue_listing(bool json, const engine::OptionNames& names) {
  if (json) return as_json(catalogue()).dump(2) + "\n";
  std::string text;
  for (std::size_t s = 0; s < catalogue().keys.size(); ++s) {
    const Value& section = catalogue().items[s];
    text += catalogue().keys[s].text + ":\n";
    for (std::size_t e = 0; e < section.keys.size(); ++e) {
      text += fmt::format("  {:<30}{}\n{:32}{}\n", section.keys[e].text,
                          section.items[e].find("summary")->text, "", section.items[e].find("source")->text);
    }
  }
  return text + fmt::format("\nUse an entry by its name; {} shows the values.\n", names.json);
}

}  // namespace natech::io
