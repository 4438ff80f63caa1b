#include <algorithm>
#include <map>
#include <utility>

#include "keys/network.hpp"
#include "natech/base/match.hpp"
#include "natech/base/probability_row.hpp"
#include "natech/base/text.hpp"
#include "natech/io/network_file.hpp"
#include "natech/models/spec/network.hpp"
#include "network/node_writer.hpp"

namespace natech::io {
namespace {

/// A state, or else a number for each.
std::string state_or_numbers(const engine::Node& node, const std::vector<double>& numbers) {
  const std::optional<std::size_t> certain = certain_state(numbers);
  return certain ? yaml_name(node.states[*certain]) : yaml_numbers(numbers);
}

std::string with_slices(const engine::Node& node, const engine::SliceRange& slices) {
  if (slices == engine::SliceRange{}) return node.name;
  if (slices.first == slices.last) return fmt::format("{}({})", node.name, slices.first);
  const bool is_open = slices.last == engine::SliceRange::kOpen;
  return fmt::format("{}({}..{})", node.name, slices.first, is_open ? "" : std::to_string(slices.last));
}

YamlLines evidence_lines(const models::Variant& variant) {
  std::map<std::pair<engine::NodeId, std::size_t>, std::vector<double>> merged;
  for (const engine::Observation& observation : variant.query.evidence) {
    auto& product =
        merged.try_emplace({observation.node, observation.slice}, observation.likelihood.size(), 1)
            .first->second;
    for (std::size_t s = 0; s < product.size(); ++s) product[s] *= observation.likelihood[s];
  }
  const bool dynamic = variant.network.dynamic();
  YamlLines lines;
  for (auto entry = merged.begin(); entry != merged.end();) {
    const auto& [place, likelihood] = *entry;
    const engine::Node& node = variant.network.nodes[place.first];
    engine::SliceRange run{place.second, place.second};
    while (++entry != merged.end() && !node.is_static &&
           entry->first == std::pair(place.first, run.last + 1) && entry->second == likelihood)
      ++run.last;
    lines.add(dynamic ? with_slices(node, run) : node.name, state_or_numbers(node, likelihood));
  }
  return lines;
}

/// A map has no order, so each intervention is written without the slices that a later one takes from it. One
/// in all slices stays whole, since any narrower one wins over it.
YamlLines forced_lines(const models::Variant& variant) {
  const std::vector<engine::Intervention>& all = variant.query.interventions;
  YamlLines lines;
  for (auto forced = all.begin(); forced != all.end(); ++forced) {
    std::vector<engine::SliceRange> parts{forced->slices};
    for (auto later = forced + 1; !forced->throughout() && later != all.end(); ++later) {
      if (later->node != forced->node) continue;
      const auto [first, last] = later->slices;
      for (const engine::SliceRange& part : std::exchange(parts, {})) {
        if (part.first < first) parts.push_back({part.first, std::min(part.last, first - 1)});
        if (part.last > last) parts.push_back({std::max(part.first, last + 1), part.last});
      }
    }
    const engine::Node& node = variant.network.nodes[forced->node];
    for (const engine::SliceRange& part : parts) {
      lines.add(with_slices(node, part), forced->distribution.empty() ? yaml_name(node.states[forced->state])
                                                                      : yaml_numbers(forced->distribution));
    }
  }
  return lines;
}

YamlLines time_lines(const engine::Network& network, const engine::TimeAxis& time) {
  constexpr int kDigits = 15;  // so that three steps of 0.1 make 0.3
  YamlLines lines;
  lines.add(kTimeAxis.unit, yaml_name(time.unit));
  lines.add(kTimeAxis.step, yaml_number(time.step));
  lines.add(kTimeAxis.horizon, yaml_formula(fmt::format(
                                   "{:.{}g}", static_cast<double>(network.slices - 1) * time.step, kDigits)));
  if (time.is_unrolled) lines.add(kTimeAxis.unrolled, "true");
  return lines;
}

/// Whether a file would show that the network has slices, without being told.
bool shows_slices(const engine::Network& network) {
  return network.time || std::ranges::any_of(network.nodes, [](const engine::Node& node) {
           const auto* computed = std::get_if<engine::Computed>(&node.conditionals.front().rule);
           return node.conditionals.size() > 1 || !node.forced.empty() ||
                  (computed && computed->changes_with_slice());
         });
}

/// A variant as the sections of a file.
struct WrittenVariant {
  WrittenVariant(const models::Variant& variant, const engine::OptionNames& names)
      : evidence(evidence_lines(variant)) {
    const std::shared_ptr<const models::spec::Network> results = written_results(variant);
    const auto text = [&](const models::spec::Scalar& scalar) {
      return match(
          scalar.value, [](double number) { return yaml_number(number); },
          [](const formula::Expression& expression) { return yaml_formula(expression.text()); },
          [&](models::spec::Number number) { return yaml_number(results->parameters[number.index].value); });
    };
    const auto map_of = [&](const std::vector<models::spec::Definition>& definitions) {
      YamlLines lines;
      for (const auto& [name, amount] : definitions) lines.add(name.text, text(amount));
      return lines;
    };
    constants = map_of(results->constants);
    formulas = map_of(results->formulas);
    expected = map_of(results->expected);
    if (const auto& resilience = results->resilience; resilience && variant.pricing) {
      total_value = yaml_number(variant.pricing->total_value);
      if (resilience->loss) loss = text(*resilience->loss);
      for (const auto& [node, by_state] : resilience->losses) losses.add(node.text, map_of(by_state));
    }
    std::vector<std::string> defined;
    for (const auto* definitions : {&results->constants, &results->formulas}) {
      for (const models::spec::Definition& definition : *definitions) defined.push_back(definition.name.text);
    }
    add_nodes(variant.network, safe_wording(variant.network, std::move(defined)), names);
  }

  void add_nodes(const engine::Network& network, const Wording& wording, const engine::OptionNames& names) {
    const auto sliced = std::ranges::find(network.nodes, false, &engine::Node::is_static);
    if (network.dynamic() && !shows_slices(network) && sliced != network.nodes.end()) {
      // Interventions have cut every lag. A rule that starts anew in slice 1 keeps the slices.
      engine::Network anchored = network;
      std::vector<engine::Conditional>& rules = anchored.nodes[sliced - network.nodes.begin()].conditionals;
      rules.push_back(rules.front());
      rules.front().not_before = 1;
      return add_nodes(anchored, wording, names);
    }
    nodes.reserve(network.nodes.size());
    for (engine::NodeId id = 0; id < network.nodes.size(); ++id)
      nodes.emplace_back(network.nodes[id].name, node_lines(network, id, wording, names));
  }

  [[nodiscard]] YamlLines node_map() const {
    YamlLines map;
    for (const auto& [name, lines] : nodes) map.add(name, lines);
    return map;
  }

  std::vector<std::pair<std::string, YamlLines>> nodes;
  YamlLines evidence;
  YamlLines constants;
  YamlLines formulas;
  YamlLines expected;
  YamlLines losses;
  std::string loss;  ///< empty if there is none
  std::string total_value;
};

std::string path_to(const Key& of_resilience) {
  return fmt::format("{}.{}", kNetwork.resilience.name, of_resilience.name);
}

/// What a configuration must set in the base.
YamlLines changed_lines(const WrittenVariant& base, const WrittenVariant& own) {
  YamlLines changes;
  std::map<std::string_view, const YamlLines*> unmatched;
  for (const auto& [name, lines] : base.nodes) unmatched.emplace(name, &lines);
  for (const auto& [name, lines] : own.nodes) {
    if (const auto old = unmatched.extract(name); old && *old.mapped() == lines) continue;
    const char quote = name.find('\'') == std::string::npos ? '\'' : '"';
    const bool is_plain = name.find_first_of(".['\"") == std::string::npos;
    changes.add(fmt::format("{}.{}", kNetwork.nodes.name, is_plain ? name : quote + name + quote), lines);
  }
  if (!unmatched.empty()) {  // a node can be removed only by replacing all
    changes = {};
    changes.add(kNetwork.nodes, own.node_map());
  }
  const auto compare = [&](std::string_view path, YamlLines WrittenVariant::*section) {
    if (own.*section != base.*section) changes.add(path, own.*section);
  };
  compare(kNetwork.evidence, &WrittenVariant::evidence);
  compare(kNetwork.constants, &WrittenVariant::constants);
  compare(kNetwork.formulas, &WrittenVariant::formulas);
  compare(kNetwork.expected, &WrittenVariant::expected);
  if (base.total_value.empty()) return changes;
  compare(path_to(kNetworkResilience.losses), &WrittenVariant::losses);
  if (own.loss != base.loss) changes.add(path_to(kNetworkResilience.loss), own.loss.empty() ? "0" : own.loss);
  if (own.total_value != base.total_value)
    changes.add(path_to(kNetworkResilience.total_value), own.total_value);
  return changes;
}

YamlLines resilience_lines(const models::NetworkStudy& study, const models::Pricing& pricing,
                           const WrittenVariant& base) {
  YamlLines lines;
  if (!study.base.network.time) lines.add(kNetworkResilience.step, yaml_number(pricing.step));
  lines.add(kNetworkResilience.total_value, base.total_value);
  if (const auto* named = std::get_if<std::size_t>(&study.baseline))
    lines.add(kNetworkResilience.baseline, yaml_name(study.configurations[*named].name));
  if (const auto* performance = std::get_if<double>(&study.baseline))
    lines.add(kNetworkResilience.baseline, yaml_number(*performance));
  if (!base.loss.empty()) lines.add(kNetworkResilience.loss, base.loss);
  if (base.loss.empty() || !base.losses.empty()) lines.add(kNetworkResilience.losses, base.losses);
  return lines;
}

}  // namespace

std::shared_ptr<const models::spec::Network> written_results(const models::Variant& variant) {
  const engine::Network& network = variant.network;
  auto results = std::make_shared<models::spec::Network>();
  if (variant.spec) results->parameters = variant.spec->parameters;
  if (!variant.pricing && variant.expected.empty()) return results;
  if (network.time && network.time->is_unrolled) {
    if (variant.spec->groups.empty()) return variant.spec;
    throw InputError(
        "the 'expected' and 'resilience' of an unrolled network with groups cannot be written out; remove "
        "them, and copy them into the new file");
  }
  const Wording wording = safe_wording(network);
  const auto as_text = [&](const models::SliceFormulas& means) {
    const engine::Expectation& mean = means.front();
    std::string text = to_text(*mean.program, mean.result, input_names(network, mean.reads, wording));
    return models::spec::Scalar{formula::Expression(std::move(text), {})};
  };
  for (const auto& [name, means] : variant.expected) results->expected.push_back({{name}, as_text(means)});
  if (!variant.pricing) return results;
  models::spec::NetworkResilience& resilience = results->resilience.emplace();
  if (!variant.pricing->loss.empty()) resilience.loss = as_text(variant.pricing->loss);
  for (const auto& [id, losses] : variant.pricing->losses) {
    resilience.losses.push_back({{network.nodes[id].name}});
    for (std::size_t s = 0; s < losses.size(); ++s) {
      if (losses[s] != 0)
        resilience.losses.back().by_state.push_back({{network.nodes[id].states[s]}, {losses[s]}});
    }
  }
  return results;
}

std::string write_network(const models::NetworkStudy& study, const engine::OptionNames& names) {
  const engine::Network& network = study.base.network;
  if (!network.normalised)
    throw InputError(
        "YAML holds conditional probabilities, and this file's tables are only factors; write it as .uai");
  const WrittenVariant base(study.base, names);
  YamlLines file;
  file.add(kHeading.format, std::to_string(kFileFormat));
  if (!network.name.empty()) file.add(kHeading.name, yaml_name(network.name));
  if (!study.description.empty()) file.add(kHeading.description, yaml_name(study.description));
  if (network.time) {
    file.add(kNetwork.time, time_lines(network, *network.time));
  } else if (network.dynamic() && network.slices > 0) {
    file.add(kNetwork.slices, std::to_string(network.slices));
  }
  file.add_section(kNetwork.constants, base.constants);
  file.add_section(kNetwork.formulas, base.formulas);
  file.add_section(kNetwork.nodes, base.node_map());
  file.add_section(kNetwork.evidence, base.evidence);
  file.add_section(kNetwork.expected, base.expected);
  YamlLines configurations;
  for (const models::Variant& variant : study.configurations) {
    YamlLines lines;
    if (const YamlLines forced = forced_lines(variant); !forced.empty())
      lines.add(kNetworkConfiguration.forced, forced);
    if (const YamlLines changes = changed_lines(base, {variant, names}); !changes.empty())
      lines.add(kNetworkConfiguration.set, changes);
    configurations.add(variant.name, lines);
  }
  file.add_section(kNetwork.configurations, configurations);
  if (study.base.pricing)
    file.add_section(kNetwork.resilience, resilience_lines(study, *study.base.pricing, base));
  return file.text();
}

}  // namespace natech::io
