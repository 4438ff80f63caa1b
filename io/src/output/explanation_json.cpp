#include "natech/io/explanation.hpp"

#include "output/json.hpp"

namespace natech::io {
namespace {

Json by_state_json(const engine::Node& node, const std::vector<double>& numbers) {
  Json json;
  for (std::size_t s = 0; s < numbers.size(); ++s) put(json, node.states[s], numbers[s]);
  return json;
}

void put_slices(Json& json, const Explanation& explanation, const engine::SliceRange& slices) {
  if (!explanation.has_slices) return;
  json["first_slice"] = slices.first;
  json["last_slice"] = slices.last == engine::SliceRange::kOpen ? Json() : Json(slices.last);
}

Json rule_line_json(const engine::Node& node, RuleText::Form form, const RuleText::Line& line) {
  Json json;
  const bool is_rates = form == RuleText::Form::kRates;
  if (!line.when.empty()) json["when"] = line.when;
  if (!line.cause.empty()) json["cause"] = line.cause;
  if (!line.state.empty()) json[is_rates ? "from" : "state"] = line.state;
  Json& amounts = json[is_rates ? "to" : "p"] = Json::object();
  for (const auto& [state, amount] : line.amounts) put(amounts, node.states[state], amount);
  if (line.rest) put(amounts, node.states[*line.rest], "rest");
  return json;
}

Json table_row_json(const engine::Node& node, const Explanation::Rule& rule, const Explanation::Row& row) {
  Json given = Json::object();
  for (const auto& [place, states] : row.given) {
    Json names = Json::array();
    for (const std::size_t state : states) names.push_back(rule.parents[place].states[state]);
    put(given, rule.parents[place].name, std::move(names));
  }
  return {{"given", std::move(given)}, {"p", by_state_json(node, row.probabilities)}};
}

Json rule_json(const Explanation& explanation, const Explanation::Rule& rule) {
  Json json;
  put_slices(json, explanation, rule.slices);
  json["parents"] = Json::array();
  for (const Explanation::Parent& parent : rule.parents) json["parents"].push_back(parent.name);
  json["form"] = rule.text.key();
  if (!rule.text.text.empty()) json["text"] = rule.text.text;
  for (const RuleText::Line& line : rule.text.lines)
    json["lines"].push_back(rule_line_json(explanation.node, rule.text.form, line));
  json["formulas"] = Json::object();
  for (const auto& [name, text] : rule.formulas) put(json["formulas"], name, text);
  json["constants"] = Json::object();
  for (const auto& [name, value] : rule.constants) put(json["constants"], name, value);
  if (rule.samples) json["samples"] = *rule.samples;
  if (rule.table_slice) json["table_slice"] = *rule.table_slice;
  Json& table = json["table"];
  for (const Explanation::Row& row : rule.table) table.push_back(table_row_json(explanation.node, rule, row));
  if (rule.table.empty()) json["why_no_table"] = rule.why_no_table;
  return json;
}

}  // namespace

JsonDocument explanation_json(const Explanation& explanation, const Provenance& provenance) {
  const engine::Node& node = explanation.node;
  Json json{{"name", explanation.network}, {"node", node.name}};
  if (!explanation.configuration.empty()) json["configuration"] = explanation.configuration;
  if (explanation.slice) json["slice"] = *explanation.slice;
  json["static"] = node.is_static;
  for (std::size_t s = 0; s < node.states.size(); ++s) put(json["states"], node.states[s], node.number(s));
  if (node.states.size() == 2) json["true_state"] = node.states[node.true_state];
  json["rules"] = Json::array();
  for (const Explanation::Rule& rule : explanation.rules)
    json["rules"].push_back(rule_json(explanation, rule));
  json["forced"] = Json::array();
  for (const Explanation::Forced& forced : explanation.forced) {
    Json entry{{"configuration", forced.configuration}};
    put_slices(entry, explanation, forced.slices);
    entry["p"] = by_state_json(node, forced.probabilities);
    json["forced"].push_back(std::move(entry));
  }
  return finish_json(std::move(json), provenance);
}

}  // namespace natech::io
