#include <cmath>
#include <numbers>
#include <set>

#include "natech/base/text.hpp"
#include "network/scalars.hpp"
#include "plant/sections.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

/// Text where no number is due. In a `wide` table, any heading with a digit may be a magnitude. In a long
/// one, a formula that needs a skipped cell fails by its name.
bool is_remark(const CsvReader& table, std::size_t c, bool wide) {
  const CsvReader::Column& column = table.columns()[c];
  if (column.heading.starts_with('#')) return true;
  if (wide ? column.heading.find_first_of("0123456789") != std::string::npos : column.expected.has_value())
    return false;
  return !parse_number(replace_all(table.text(c), ",", "."));
}

/// Each kind of earthquake as the values that formulas can use: M, R and the table's other columns.
std::vector<formula::NamedValues> read_cells(Reading& reading, const std::shared_ptr<const Source>& source) {
  CsvReader table(reading, source, {"distance", "magnitude", "rate", "percent"});
  const auto distance = table.find(0);
  const auto magnitude = table.find(1);
  if (!distance)
    fail({source, 1, 1},
         "expected a column 'distance', and either a column 'magnitude' or one column for each magnitude");
  std::vector<formula::NamedValues> cells;
  std::set<std::pair<double, double>> seen;
  const auto add = [&](formula::NamedValues values) {
    if (!seen.emplace(values["M"], values["R"]).second)
      fail(table.position(*distance), "magnitude {} at distance {} is given twice; remove one", values["M"],
           values["R"]);
    cells.push_back(std::move(values));
  };
  while (table.next()) {
    formula::NamedValues row{{"R", table.quantity(*distance, non_negative(Dimension::kKilometres))}};
    for (std::size_t c = 0; c < table.columns().size(); ++c) {
      const CsvReader::Column& column = table.columns()[c];
      if (c == distance || is_remark(table, c, !magnitude)) continue;
      if (c == magnitude) {
        // A heading's brackets name the scale, as in `magnitude (Mw)`, and no unit.
        const std::optional<double> size = table.number(c);
        row["M"] = size && *size >= 0 ? *size : table.quantity(c, non_negative());
      } else if (magnitude) {
        row[lower(column.name)] =
            table.quantity(c, non_negative(c == table.find(2) ? Dimension::kRate : Dimension::kNumber));
      } else if (const double cell = table.text(c).empty() ? 0 : table.quantity(c, non_negative());
                 cell > 0) {
        add({{"M", positive()({Value::Kind::kText, replace_all(column.heading, ",", "."), column.position})},
             {"R", row["R"]},
             {"cell", cell}});
      }
    }
    if (magnitude) add(std::move(row));
  }
  return cells;
}

}  // namespace

spec::SourceModel read_sources(PlantDraft& draft, const Value& section) {
  const Fields fields(draft.reading, section, kSources);
  const Key& base = *fields.one_of(kSources.logarithm);
  const double to_natural = &base == &kSources.ln ? 1 : std::numbers::ln10;
  const formula::Expression motion = read_expression(fields.at(base));
  const formula::Expression rate = read_expression(fields.value(kSources.rate));
  const Value* unit = fields.find(kSources.unit);
  const double factor =
      unit ? unit_factor(read_name(*unit), intensity_dimension(draft.plant.hazard.of), unit->position) : 1;
  spec::SourceModel model{.scatter = draft.numbers.get(fields, kSources.scatter), .log_base = to_natural};
  for (const formula::NamedValues& cell :
       read_cells(draft.reading, open_linked(draft, fields.at(kSources.table)))) {
    const models::SourceModel::Source source{evaluate(rate, cell),
                                             factor * std::exp(to_natural * evaluate(motion, cell))};
    if (source.rate < 0)
      fail(rate.position(), "this is negative at M = {} and R = {}; check it", cell.at("M"), cell.at("R"));
    if (!(source.median > 1e-20 && source.median < 1e20))
      fail(motion.position(), "this gives an intensity of {} at M = {} and R = {}; check it", source.median,
           cell.at("M"), cell.at("R"));
    if (source.rate > 0) model.sources.push_back(source);
  }
  if (model.sources.empty())
    fail(fields.at(kSources.table).position, "this table has no earthquake with a positive rate; check it");
  return model;
}

}  // namespace natech::io
