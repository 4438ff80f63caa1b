#include "plant/unit_table.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "keys/units.hpp"
#include "natech/base/text.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

/// What a column gives each unit.
struct UnitColumn {
  std::string key;
  std::optional<Quantity> quantity;  ///< none for text
  bool property = false;
};

constexpr std::string_view kPropertyPrefix = "properties.";
/// The first of these that the table has names the units.
const std::vector<std::string> kNameHeadings{"name", "tag", "tank", "id", "unit"};

/// The two coordinates, and each key of a unit that a cell can hold.
const std::vector<UnitColumn>& known_unit_columns() {
  static const std::vector<UnitColumn> columns = [] {
    std::vector<UnitColumn> all{{"x", kUnit.at.item}, {"y", kUnit.at.item}};
    for (const Key* key : kUnit.keys()) {
      if (!key->describe().fits_a_cell()) continue;
      all.push_back({std::string(key->name)});
      if (key->number()) all.back().quantity = *key->number();
    }
    return all;
  }();
  return columns;
}

std::vector<std::string> unit_headings() {
  std::vector<std::string> headings = kNameHeadings;
  for (const UnitColumn& column : known_unit_columns()) headings.push_back(column.key);
  return headings;
}

class UnitTable {
 public:
  UnitTable(Reading& reading, const std::shared_ptr<const Source>& source)
      : reading_(reading), table_(reading, source, unit_headings()), name_(find_name_column()) {
    for (std::size_t c = 0; c < table_.columns().size(); ++c) {
      if (c != name_) reading_.attempt([&] { add_column(c); });
    }
    reading_.check();
  }

  Value read(const Value* default_properties) {
    Value units{.kind = Value::Kind::kMap, .position = table_.columns()[name_].position};
    std::map<std::string, std::size_t> lines;
    while (table_.next()) {
      reading_.attempt([&] {
        const Value name = text_at(name_, std::string(table_.text(name_)));
        if (name.text.empty()) fail(name.position, "this row has no name; give it one, or remove the row");
        if (CsvReader::is_sum(name.text)) {
          fail(name.position, "a row named '{}' would count as one more unit; remove it, or rename the unit",
               name.text);
        }
        if (const auto [first, added] = lines.emplace(read_name(name), table_.line()); !added)
          fail(name.position, "unit '{}' is also on line {}; rename or remove one", name.text, first->second);
        units.add(name, read_row(name, default_properties));
      });
    }
    if (lines.empty()) reading_.error(units.position, "the table has no units; add a row for each");
    note_unread();
    return units;
  }

 private:
  [[nodiscard]] std::size_t find_name_column() const {
    for (std::size_t n = 0; n < kNameHeadings.size(); ++n) {
      if (const auto column = table_.find(n)) return *column;
    }
    fail(table_.columns().front().position, "no column names the units; head one 'name'");
  }

  void add_column(std::size_t c) {
    const CsvReader::Column& head = table_.columns()[c];
    if (head.heading.starts_with('#')) return;
    std::optional<UnitColumn> column = column_for(head);
    if (!column) return unread_.push_back(c);
    if (head.index || (!head.unit.empty() && !column->quantity))
      fail(head.position, "'{}' takes nothing in brackets here; head the column '{}'", head.name, head.name);
    if (!head.unit.empty()) (void)unit_factor(head.unit, column->quantity->dimension, head.position);
    for (const auto& [earlier, other] : columns_) {
      if (other.key == column->key && other.property == column->property)
        fail(head.position, "'{}' repeats column {}; remove one", head.heading, earlier + 1);
    }
    columns_.emplace_back(c, std::move(*column));
  }

  /// Nothing for a column of the user's own, such as remarks.
  static std::optional<UnitColumn> column_for(const CsvReader::Column& head) {
    const std::string key = replace_all(lower(head.name), " ", "_");
    if (key.starts_with(kPropertyPrefix) && key.size() > kPropertyPrefix.size())
      return UnitColumn{head.name.substr(kPropertyPrefix.size()), kUnit.properties.item, true};
    const std::vector<UnitColumn>& known = known_unit_columns();
    std::vector<std::string> keys;
    keys.reserve(known.size());
    for (const UnitColumn& column : known) {
      if (column.key == key) return column;
      keys.push_back(column.key);
    }
    if (const Key* whole = kUnit.find(key)) {
      fail(head.position, "'{}' does not fit in a cell; {}", head.name,
           whole == &kUnit.at           ? "use the columns 'x' and 'y'"
           : whole == &kUnit.properties ? "give each a column, such as 'properties.basin_area'"
                                        : "put it under 'defaults', or list the units in the plant file");
    }
    // Were `diamter` or `volume m3` skipped, `defaults` would fill the gap with other numbers.
    std::optional<std::string> meant = closest(key, keys);
    for (const std::string& other : keys) {
      const bool opens = key.size() > other.size() && key.starts_with(other) &&
                         std::string_view("_-,/.").find(key[other.size()]) != std::string_view::npos;
      if (opens) meant = other;
    }
    if (!meant) return {};
    fail(
        head.position,
        "unknown column '{}'; did you mean '{}', with any unit in brackets? If not, start its heading with #",
        head.heading, *meant);
  }

  [[nodiscard]] Value text_at(std::size_t c, std::string text) const {
    return {Value::Kind::kText, std::move(text), table_.position(c)};
  }

  Value read_cell(std::size_t c, const UnitColumn& column) {
    if (!column.quantity) return text_at(c, std::string(table_.text(c)));
    const bool time = column.quantity->dimension == Dimension::kTime;
    if (time && table_.columns()[c].unit.empty() && table_.number(c)) {
      fail(table_.position(c), "this time has no unit; write '{} d' for days, or head the column '{} (d)'",
           table_.text(c), column.key);
    }
    return text_at(c, exact_text(table_.quantity(c, *column.quantity)) + (time ? " min" : ""));
  }

  Value read_row(const Value& name, const Value* default_properties) {
    Value entry{.kind = Value::Kind::kMap, .position = name.position};
    Value properties = entry;
    for (const auto& [c, column] : columns_) {
      if (!table_.blank(c)) {
        (column.property ? properties : entry).add(text_at(c, column.key), read_cell(c, column));
      } else if (!table_.text(c).empty() && !std::exchange(noted_unknown_, true)) {
        reading_.note(
            table_.position(c),
            fmt::format("'{}' and its like count as empty cells, so any default applies", table_.text(c)));
      }
    }
    for (const std::size_t c : unread_) {
      if (!table_.blank(c)) filled_.insert(c);
    }
    const std::optional<Value> x = entry.take("x");
    const std::optional<Value> y = entry.take("y");
    if (x.has_value() != y.has_value())
      fail(name.position, "unit '{}' has no '{}'; give both coordinates", name.text, x ? "y" : "x");
    if (x)
      entry.add(text_at(name_, std::string(kUnit.at.name)),
                {.kind = Value::Kind::kList, .position = x->position, .items = {*x, *y}});
    if (properties.keys.empty()) return entry;
    if (default_properties) properties.merge_under(*default_properties);
    entry.add(text_at(name_, std::string(kUnit.properties.name)), std::move(properties));
    return entry;
  }

  void note_unread() {
    std::vector<std::string> names;
    names.reserve(filled_.size());
    for (const std::size_t c : filled_) {
      const std::string& heading = table_.columns()[c].heading;
      names.push_back(heading.empty() ? fmt::format("number {}", c + 1) : fmt::format("'{}'", heading));
    }
    if (names.empty()) return;
    reading_.note(table_.columns()[*filled_.begin()].position,
                  fmt::format("skipped {}: {}; start a heading with # to skip it without this note",
                              counted(names.size(), "unknown column"), join(names)));
  }

  Reading& reading_;
  CsvReader table_;
  std::size_t name_;
  std::vector<std::pair<std::size_t, UnitColumn>> columns_;
  std::vector<std::size_t> unread_;
  std::set<std::size_t> filled_;  ///< the unread columns that hold something
  bool noted_unknown_ = false;
};

}  // namespace

Value read_unit_table(Reading& reading, const Value& path, const Value* defaults) {
  Value units = UnitTable(reading, reading.open(read_name(path), path.position))
                    .read(defaults ? defaults->find(kUnit.properties) : nullptr);
  reading.check();  // or every later mention of a unit with a wrong row would be an error too
  return units;
}

}  // namespace natech::io
