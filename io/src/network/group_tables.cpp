#include "network/group_tables.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "natech/base/text.hpp"
#include "network/scalars.hpp"
#include "text/name_matrix.hpp"

namespace natech::io {
namespace {

using Arcs = std::vector<models::spec::Link::Arc>;

/// What follows a number for a unit that a network knows: `%`, ` h` or ` /h`. None for any other.
std::optional<std::string> known_unit(std::string_view unit) {
  if (unit == "%") return "%";
  const std::optional<TimeQuantity> one = TimeQuantity::parse(fmt::format("1 {}", unit));
  if (!one) return {};
  return fmt::format(" {}{}", one->is_rate ? "/" : "", one->unit);
}

/// A cell as YAML would have it, if it is a number with a known unit or none. The cell's unit wins over the
/// heading's, and an unknown one in the heading is dropped.
std::optional<std::string> amount_text(std::string_view cell, std::string_view heading_unit) {
  const std::optional<double> number = take_number(cell);
  if (!number) return {};
  cell = trim(cell);
  if (cell.empty() || cell == heading_unit)
    return exact_text(*number) + known_unit(heading_unit).value_or("");
  const std::optional<std::string> unit = known_unit(cell);
  return unit ? std::optional(exact_text(*number) + *unit) : std::nullopt;
}

/// The first of these that the table has names the members.
const std::vector<std::string> kMemberHeadings{"name", "member", "id"};

/// What the cells of a column look like.
struct ColumnContent {
  std::size_t filled = 0;
  std::size_t amounts = 0;
  std::size_t near_amounts = 0;  ///< such as `20 m3` and `1,250.5`

  /// A column of the latter must not pass for text, or a default would take its place.
  [[nodiscard]] bool holds_numbers() const { return amounts > 0 || (filled > 0 && near_amounts == filled); }
};

/// A pass of its own, since text such as a date must not count when the decimal mark is guessed.
std::vector<ColumnContent> survey_columns(const std::shared_ptr<const Source>& source) {
  Reading silent;
  CsvReader table(silent, source, kMemberHeadings, CsvReader::Header::kAny);
  std::vector<ColumnContent> contents(table.columns().size());
  while (table.next()) {
    for (std::size_t c = 0; c < contents.size(); ++c) {
      if (table.blank(c)) continue;
      std::string_view rest = table.text(c);
      ++contents[c].filled;
      if (amount_text(replace_all(rest, ",", "."), "")) ++contents[c].amounts;
      if (take_number(rest) && rest.find_first_of(" ,'") == 0) ++contents[c].near_amounts;
    }
  }
  return contents;
}

std::size_t member_column(const CsvReader& table) {
  for (std::size_t n = 0; n < kMemberHeadings.size(); ++n) {
    if (const auto column = table.find(n)) return *column;
  }
  return 0;
}

/// The columns that give the members numbers, each with the name that formulas know it by.
std::vector<std::pair<std::size_t, Value>> number_columns(Reading& reading, const CsvReader& table,
                                                          const std::vector<ColumnContent>& contents,
                                                          const Value* defaults) {
  std::vector<std::pair<std::size_t, Value>> columns;
  std::map<std::string, std::size_t> taken;
  for (std::size_t c = 0; c < contents.size(); ++c) {
    const CsvReader::Column& head = table.columns()[c];
    if (c == member_column(table) || head.heading.starts_with('#') || contents[c].filled == 0) continue;
    // A column that was skipped would leave its default in force.
    if (!contents[c].holds_numbers() && !(defaults && defaults->find(head.name))) {
      reading.note(head.position,
                   "skipped this column, which holds no numbers; write 1 and 0 for yes and no, or start its "
                   "heading with # to skip it without this note");
      continue;
    }
    const std::string& name = head.index ? head.heading : head.name;
    if (name.empty() || parse_number(name)) {
      fail(head.position,
           "this column of numbers has no name; put a row of headings above the data, such as 'name,volume'");
    }
    if (const auto [earlier, added] = taken.emplace(name, c); !added)
      fail(head.position, "'{}' repeats column {}; remove or rename one", head.heading, earlier->second + 1);
    if (!formula::is_plain_name(name)) {
      fail(head.position,
           "a formula cannot read '{}'; head the column with one word of letters, digits and _, with any "
           "unit in brackets, or start its heading with # to skip it",
           name);
    }
    columns.emplace_back(c, Value{Value::Kind::kText, name, head.position});
  }
  return columns;
}

Value read_member_cell(CsvReader& table, std::size_t column) {
  const CsvReader::Column& head = table.columns()[column];
  const std::optional<std::string> text = amount_text(table.with_point(column), head.unit);
  if (!text) {
    fail(table.position(column),
         "'{}' under '{}' is not a number; write one like 12500.5, with no unit but % or one of time, or "
         "start the heading with # to skip the column",
         table.text(column), head.heading);
  }
  return {Value::Kind::kText, *text, table.position(column)};
}

/// Adds the arc unless its weight is 0.
void add_arc(Arcs& arcs, std::size_t from, std::size_t to, double weight, const CsvReader& table,
             std::size_t column) {
  if (weight == 0) return;
  arcs.push_back(
      {static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to), {weight, table.position(column)}});
}

double read_link_weight(CsvReader& table, std::size_t column) {
  const CsvReader::Column& head = table.columns()[column];
  const std::optional<double> bare = table.number(column);
  if (bare && head.unit.empty()) return *bare;
  const std::optional<std::string> text = amount_text(table.with_point(column), head.unit);
  if (!text) {
    fail(table.position(column), "'{}' is not a weight; write a number like 0.25, or 0 for no link",
         table.text(column));
  }
  if (!text->ends_with('%') && !parse_number(*text)) {
    fail(bare ? head.position : table.position(column),
         "the weights in a table are not converted between units of time; give them in the unit of the "
         "file's 'time', and write no unit");
  }
  return any(Dimension::kShare)({Value::Kind::kText, *text, table.position(column)});
}

constexpr MatrixWords kLinkWords{.thing = "member",
                                 .corner = "from",
                                 .source = "the member that the links come from",
                                 .receiver = "the member that its links go to",
                                 .amount = "weight",
                                 .measure = "unit",
                                 .sources = "member that a link comes from"};

/// Where members have both a row and a column, one that lacks either was probably forgotten.
void warn_of_half_listed(Reading& reading, const NameMatrix& matrix, const Names& members) {
  std::vector<std::string> half_listed;
  bool square = false;
  for (std::size_t m = 0; m < members.all().size(); ++m) {
    square = square || (matrix.has_row[m] && matrix.has_column[m]);
    if (matrix.has_row[m] != matrix.has_column[m])
      half_listed.push_back(
          fmt::format("{} for '{}'", matrix.has_row[m] ? "column" : "row", members.all()[m]));
  }
  if (!square || half_listed.empty()) return;
  reading.warn(
      matrix.corner(),
      fmt::format("there is no {}, and so no link there; add it, and leave its cells empty if that is meant",
                  enumerate(half_listed, "or")));
}

Arcs read_link_matrix(Reading& reading, const std::shared_ptr<const Source>& source, const Names& members) {
  Arcs arcs;
  NameMatrix matrix(reading, source, members, kLinkWords);
  matrix.read([&](const NameMatrix::Cell& cell, CsvReader& table) {
    add_arc(arcs, cell.from, cell.to, read_link_weight(table, cell.column), table, cell.column);
  });
  warn_of_half_listed(reading, matrix, members);
  return arcs;
}

/// The column headed `weight`, or else the only other one. Without any, each link weighs 1.
std::optional<std::size_t> weight_column(const CsvReader& table) {
  std::vector<std::size_t> others;
  for (std::size_t c = 0; c < table.columns().size(); ++c) {
    const CsvReader::Column& head = table.columns()[c];
    if (lower(head.name) == "weight") return c;
    if (!head.expected && !head.heading.starts_with('#')) others.push_back(c);
  }
  if (others.size() > 1) {
    fail(table.columns()[others.back()].position,
         "several columns could hold the weights; head one 'weight', or start the others' headings with #");
  }
  return others.empty() ? std::nullopt : std::optional(others.front());
}

Arcs read_link_list(CsvReader& table, std::size_t from_column, std::size_t to_column, const Names& members) {
  const std::optional<std::size_t> weights = weight_column(table);
  const auto member = [&](std::size_t column) {
    if (table.text(column).empty())
      fail(table.position(column), "this cell names no member; fill it in, or remove the row");
    return members.find(std::string(table.text(column)), table.position(column));
  };
  Arcs arcs;
  std::vector<std::vector<bool>> listed(members.all().size());
  while (table.next()) {
    const std::size_t from = member(from_column);
    const std::size_t to = member(to_column);
    listed[from].resize(listed.size());
    if (listed[from][to]) {
      fail(table.position(from_column), "the link from '{}' to '{}' has a second row; remove one",
           members.all()[from], members.all()[to]);
    }
    listed[from][to] = true;
    add_arc(arcs, from, to, weights ? read_link_weight(table, *weights) : 1, table,
            weights.value_or(to_column));
  }
  return arcs;
}

}  // namespace

Value read_member_table(Reading& reading, const Value& path, const Value* defaults) {
  const std::shared_ptr<const Source> source = reading.open(read_name(path), path.position);
  CsvReader table(reading, source, kMemberHeadings, CsvReader::Header::kAny);
  const std::size_t names = member_column(table);
  const std::vector<std::pair<std::size_t, Value>> columns =
      number_columns(reading, table, survey_columns(source), defaults);
  Value members{.kind = Value::Kind::kMap, .position = table.columns()[names].position};
  std::map<std::string, std::size_t> lines;
  bool noted_unknown = false;
  while (table.next()) {
    reading.attempt([&] {
      const Value name{Value::Kind::kText, std::string(table.text(names)), table.position(names)};
      if (name.text.empty()) fail(name.position, "this row has no name; give it one, or remove the row");
      if (CsvReader::is_sum(name.text)) {
        fail(name.position,
             "a row named '{}' would count as one more member; remove it, or rename the member", name.text);
      }
      if (const auto [first, added] = lines.emplace(read_name(name), table.line()); !added)
        fail(name.position, "member '{}' is also on line {}; rename or remove one", name.text, first->second);
      members.add(name, {.kind = Value::Kind::kMap, .position = name.position});
      for (const auto& [c, key] : columns) {
        if (!table.blank(c)) {
          members.items.back().add(key, read_member_cell(table, c));
        } else if (!table.text(c).empty() && !std::exchange(noted_unknown, true)) {
          reading.note(
              table.position(c),
              fmt::format("'{}' and its like count as empty cells, so any default applies", table.text(c)));
        }
      }
    });
  }
  if (members.keys.empty()) reading.error(members.position, "the table has no members; add a row for each");
  reading.check();  // or every later mention of a member with a wrong row would be an error too
  return members;
}

Arcs read_link_table(Reading& reading, const Value& path, const Names& members) {
  const std::shared_ptr<const Source> source = reading.open(read_name(path), path.position);
  const std::vector<std::string> ends{"from", "to"};
  CsvReader list(reading, source, ends, CsvReader::Header::kAny);
  const std::optional<std::size_t> from = list.find(0);
  const std::optional<std::size_t> to = list.find(1);
  return from && to ? read_link_list(list, *from, *to, members) : read_link_matrix(reading, source, members);
}

}  // namespace natech::io
