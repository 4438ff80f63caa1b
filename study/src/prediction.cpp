#include "prediction.hpp"

#include <cmath>

#include "natech/base/text.hpp"

namespace natech::study {
namespace {

/// So many impossible cases are named, and the rest are only counted.
constexpr std::size_t kNamedCases = 5;

io::ObservedCases read_table(Job& job, const CaseTable& table, const models::Variant& variant) {
  const engine::Stopwatch stopwatch(job.settings.timings, &engine::Timings::read);
  const auto* path = std::get_if<std::string>(&table);
  io::ObservedCases cases =
      path ? read_observed_cases(job.reading, job.reading.open(*path), variant.network)
           : read_observed_cases(job.reading, std::get<io::Frame>(table), variant.network);
  for (const auto& [node, slice] : cases.columns) {
    if (slice < variant.query.slices) continue;
    throw InputError(fmt::format("the cases show {}({}), but the slices are numbered 0 to {}; use more {}",
                                 variant.network.nodes[node].name, slice, variant.query.slices - 1,
                                 job.names().slices));
  }
  return cases;
}

void warn_of_impossible_cases(Job& job, const io::Prediction& prediction) {
  std::size_t count = 0;
  std::vector<std::string> named;
  for (std::size_t row = 0; row * prediction.states.size() < prediction.probabilities.size(); ++row) {
    if (std::isnan(prediction.probabilities[row * prediction.states.size()]) && ++count <= kNamedCases)
      named.push_back(std::to_string(prediction.lines.empty() ? row : prediction.lines[row]));
  }
  if (count == 0) return;
  job.warn(
      fmt::format("the network rules out what is observed in {} ({}{} {}{}), so there is no answer there; "
                  "check the cases, "
                  "or the zeros in the tables",
                  counted(count, "case"), prediction.lines.empty() ? "row" : "line", count > 1 ? "s" : "",
                  join(named), count > kNamedCases ? " and more" : ""));
}

}  // namespace

io::Prediction predict_cases(Job& job, const models::Variant& variant, engine::CompiledNetwork& compiled,
                             const CaseTable& table, const std::string& target) {
  const engine::NodeInSlice asked = io::read_node_reference(variant, job.names().target, target);
  io::ObservedCases cases = read_table(job, table, variant);
  job.show_warnings();
  const engine::Node& node = variant.network.nodes[asked.node];
  io::Prediction prediction{
      .network = variant.network.name,
      .target =
          variant.network.has_slices(asked.node) ? fmt::format("{}({})", node.name, asked.slice) : node.name,
      .states = node.states,
      .probabilities =
          compiled.predict(asked, {cases.columns, cases.rows, cases.states}, variant.query, job.settings),
      .lines = std::move(cases.lines)};
  warn_of_impossible_cases(job, prediction);
  return prediction;
}

}  // namespace natech::study
