#include "plant/catalogue.hpp"

namespace natech::io {
namespace {

constexpr std::string_view kText =
#include "catalogue.yaml.inc"
    ;

}  // namespace

const Value& catalogue() {
  static const Value root = [] {
    Reading reading;
    Value parsed = parse_yaml(reading, std::make_shared<Source>(Source{"catalogue", std::string(kText)}));
    reading.check();
    return parsed;
  }();
  return root;
}

Value from_catalogue(const Name& kind, const Value& value) {
  Value merged = value.is_text() ? Value{.kind = Value::Kind::kMap, .position = value.position} : value;
  const std::optional<Value> name = value.is_text() ? value : merged.take(kCatalogueKey);
  if (!name) return merged;
  const Value& entries = *catalogue().find(kind.catalogue);
  Value entry =
      entries.items[Names(fmt::format("entry of the catalogue's {}", kind.catalogue), &entries)(*name)];
  entry.take("summary");
  entry.take("source");
  merged.merge_under(entry);
  return merged;
}

}  // namespace natech::io
