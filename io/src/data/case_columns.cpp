#include "data/case_columns.hpp"

#include "natech/base/text.hpp"

namespace natech::io {
namespace {

void check_case_column(Reading& reading, const CsvReader::Column& column, const engine::Node& node,
                       bool wide_in_time) {
  const bool sliced = wide_in_time && !node.is_static;
  if (column.index && !sliced)
    fail(column.position, "'{}' takes no slice here; write {} alone", column.heading, node.name);
  if (!column.index && sliced) {
    fail(column.position,
         "'{0}' needs a slice; write {0}(0), {0}(1) and so on, or add the columns 'sequence' and 'slice'",
         node.name);
  }
  if (column.index >= limits::kSlices)
    fail(column.position, "this passes the limit of {} slices; number them from 0", limits::kSlices);
  if (!column.unit.empty()) {
    reading.warn(column.position,
                 fmt::format("a node has no unit, so '{}' is not converted from {}; check that its states or "
                             "bins are in that unit",
                             node.name, column.unit));
  }
}

}  // namespace

std::vector<std::string> expected_headings(const engine::Network& network) {
  std::vector<std::string> names;
  for (const engine::Node& node : network.nodes) {
    if (node.states.size() > learn::kBlank)
      throw TooLarge(
          fmt::format("node '{}' has over {} states, too many for cases", node.name, learn::kBlank));
    names.push_back(node.name);
  }
  if (network.dynamic()) names.insert(names.end(), {"sequence", "slice"});
  return names;
}

std::vector<CaseColumn> choose_case_columns(Reading& reading, const Position& table, const CsvReader& header,
                                            const engine::Network& network, bool is_long) {
  const std::vector<std::string> names = expected_headings(network);
  std::vector<CaseColumn> chosen;
  std::vector<std::string> absent(names.begin(), names.begin() + network.nodes.size());
  std::vector<const CsvReader::Column*> unused;
  const bool wide_in_time = network.dynamic() && !is_long;
  for (std::size_t c = 0; c < header.columns().size(); ++c) {
    const CsvReader::Column& column = header.columns()[c];
    if (column.expected && *column.expected < network.nodes.size()) {
      const auto node = static_cast<engine::NodeId>(*column.expected);
      check_case_column(reading, column, network.nodes[node], wide_in_time);
      chosen.push_back({c, node, column.index.value_or(0)});
      absent[node].clear();
    } else if (!column.expected || !is_long) {
      unused.push_back(&column);
    }
  }
  std::erase(absent, "");
  std::vector<std::string> extra;
  for (const CsvReader::Column* column : unused) {
    if (const auto meant = closest(column->name, column->index ? names : absent)) {
      fail(column->position, "no node is called '{}'; did you mean '{}'? If not, remove the column",
           column->name, *meant);
    }
    extra.push_back(column->heading.empty() ? "one without a name" : fmt::format("'{}'", column->heading));
  }
  if (!extra.empty()) reading.note(table, "columns that match no node are left out: " + enumerate(extra));
  return chosen;
}

learn::State interpret_cell(const engine::Node& node, std::string_view text, std::optional<double> number,
                            const std::function<Position()>& position) {
  if (text.empty()) return learn::kBlank;
  const std::string folded = number ? "" : lower(text);
  std::vector<learn::State> matches;
  for (std::size_t s = 0; s < node.states.size(); ++s) {
    const std::optional<double> named = number ? parse_number(node.states[s]) : std::nullopt;
    if (named && !node.bins.empty()) {
      fail(position(), "'{}' has bins whose names are numbers, so {} could be either; rename them", node.name,
           text);
    }
    if (number ? named == number : lower(trim(node.states[s])) == folded)
      matches.push_back(static_cast<learn::State>(s));
  }
  if (matches.size() == 1) return matches.front();
  if (number && !node.bins.empty()) return static_cast<learn::State>(node.bin_of(*number));
  if (matches.empty() && CsvReader::is_blank(text)) return learn::kBlank;
  fail(position(), "'{}' is not a state of '{}'; use {}{}", text, node.name,
       node.bins.empty() ? "" : "a number, ", enumerate(node.states, "or"));
}

}  // namespace natech::io
