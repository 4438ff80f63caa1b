#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "plant/sections.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

struct Point {
  double level = 0;
  double rate = 0;
  Position position;
};

spec::HazardCurve curve_through(std::vector<spec::TableRow> points, const Position& whole) {
  if (points.size() < 2)
    fail(whole, "a hazard curve needs at least two points; add more, or give one event with its frequency");
  return {std::move(points)};
}

/// In lower case, up to the first `poe-` heading; empty for any other table.
std::string openquake_head(const Source& source) {
  const std::string start = lower(shorten(source.text, 1U << 16U));
  const std::size_t end = start.find("poe-");
  return end == std::string::npos ? "" : start.substr(0, end + 1);
}

/// The text after `key=` in OpenQuake's first line, without quotes.
std::string header_value(std::string_view line, const std::string& key) {
  std::size_t at = line.find(key + "=");
  while (at != std::string_view::npos && at > 0 && line[at - 1] == '_') at = line.find(key + "=", at + 1);
  if (at == std::string_view::npos) return "";
  line.remove_prefix(at + key.size() + 1);
  line.remove_prefix(std::min(line.find_first_not_of("'\""), line.size()));
  return std::string(line.substr(0, line.find_first_of("'\",;\t ")));
}

/// Probabilities of exceedance in the investigation time T become rates: −ln(1 − p) / T.
std::vector<Point> read_openquake(PlantDraft& draft, const std::shared_ptr<const Source>& source,
                                  const Value* site, const Position& whole) {
  const std::string head = openquake_head(*source);
  const std::optional<double> years = parse_number(header_value(head, "investigation_time"));
  if (!years || *years <= 0)
    fail({source, 1, 1},
         "the line with investigation_time=… is missing, and the probabilities mean nothing without it; "
         "export the curve again");
  const double factor =
      openquake_factor(draft, header_value(head, "imt"), draft.plant.hazard.of, {source, 1, 1});
  const std::size_t wanted = site ? draft.numbers.count_now(draft.reading, *site, kCurveFile.site) : 1;
  CsvReader table(draft.reading, source, {"lon", "lat"});
  std::vector<Point> points;
  std::size_t sites = 0;
  while (table.next()) {
    for (std::size_t c = 0; sites + 1 == wanted && c < table.columns().size(); ++c) {
      const CsvReader::Column& column = table.columns()[c];
      if (!lower(column.heading).starts_with("poe-")) continue;
      const double level =
          positive()({Value::Kind::kText, column.heading.substr(4), column.position}) * factor;
      points.push_back({level, -std::log1p(-std::min(table.quantity(c, kProbability), 1 - 0x1p-53)) / *years,
                        table.position(c)});
    }
    ++sites;
  }
  if (wanted > sites || (!site && sites > 1)) {
    fail(site ? site->position : whole, "the file has {}; choose one by its row, as {{file: …, site: 1}}",
         counted(sites, "site"));
  }
  return points;
}

std::vector<Point> read_curve_table(PlantDraft& draft, const std::shared_ptr<const Source>& source,
                                    const Quantity& level) {
  const std::string& of = draft.plant.hazard.of;
  CsvReader table(draft.reading, source,
                  {of, of == "intensity" ? "level" : "intensity", "rate", "return_period"});
  const auto levels = table.find(0) ? table.find(0) : table.find(1);
  const auto rates = table.find(2);
  const auto periods = table.find(3);
  if (!levels || (!rates && !periods))
    fail({source, 1, 1},
         "a hazard curve needs the columns '{}' and either 'rate' or 'return_period'; name them in a header",
         of);
  std::vector<Point> points;
  while (table.next()) {
    points.push_back({table.quantity(*levels, level),
                      rates ? table.quantity(*rates, kHazardPoint.second)
                            : 1 / table.quantity(*periods, positive(Dimension::kYears)),
                      table.position(*levels)});
  }
  return points;
}

}  // namespace

std::string openquake_intensity(const std::string& imt) {
  return lower(imt).starts_with("sa(") ? "sa" : lower(imt);
}

double openquake_factor(PlantDraft& draft, const std::string& imt, const std::string& of,
                        const Position& position) {
  const std::string name = openquake_intensity(imt);
  if (name != of)
    fail(position, "this file is for the intensity '{}', but the hazard gives '{}'; use a matching file", imt,
         of);
  if (name == "sa") {
    std::string_view rest = std::string_view(imt).substr(std::min<std::size_t>(3, imt.size()));
    const std::optional<double> period = take_number(rest);
    if (draft.spectral_period && period != draft.spectral_period) {
      fail(position, "this file is for {}, but another is for SA({}); use files for one period", imt,
           *draft.spectral_period);
    }
    draft.spectral_period = period;
  }
  return name == "pgv" ? 0.01 : 1;  // OpenQuake has it in cm/s
}

spec::HazardCurve read_hazard_curve(PlantDraft& draft, const Value& value) {
  const std::string& of = draft.plant.hazard.of;
  if (of.empty())
    fail(value.position,
         "a hazard curve needs to know its intensity; add 'of: pga', or its like, to the hazard");
  const Quantity level = kHazardPoint.first.in(intensity_dimension(of));
  if (value.is_list()) {
    return curve_through(draft.numbers.read_pairs(value.items, level, kHazardPoint.second,
                                                  "[intensity, annual rate] here, with decimal points"),
                         value.position);
  }
  std::optional<Fields> fields;
  if (value.is_map()) fields.emplace(draft.reading, value, kCurveFile);
  const Value* site = fields ? fields->find(kCurveFile.site) : nullptr;
  const auto source = open_linked(draft, fields ? fields->at(kCurveFile.file) : value);
  const bool openquake = !openquake_head(*source).empty();
  if (site && !openquake) fail(site->position, "only OpenQuake's exports have several sites; remove this");
  std::vector<Point> points = openquake ? read_openquake(draft, source, site, value.position)
                                        : read_curve_table(draft, source, level);
  std::ranges::stable_sort(points, {}, &Point::level);  // a table's headings say which number is which
  std::vector<spec::TableRow> rows;
  rows.reserve(points.size());
  for (const Point& point : points)
    rows.push_back({draft.numbers.constant(point.level), draft.numbers.constant(point.rate), point.position});
  return curve_through(std::move(rows), value.position);
}

}  // namespace natech::io
