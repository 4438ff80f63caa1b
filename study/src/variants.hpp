#pragma once

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/models/resilience/network_study.hpp"

/// The variants of a study by number: the base is 0, and the configurations follow.
namespace natech::study {

[[nodiscard]] inline std::size_t variant_count(const models::NetworkStudy& study) {
  return 1 + study.configurations.size();
}

template <class Study>
[[nodiscard]] auto& variant_of(Study& study, std::size_t number) {
  return number == 0 ? study.base : study.configurations[number - 1];
}

/// Moves the queries out of the study.
[[nodiscard]] inline std::vector<engine::Query> take_queries(models::NetworkStudy& study) {
  std::vector<engine::Query> queries(variant_count(study));
  for (std::size_t v = 0; v < queries.size(); ++v) std::swap(queries[v], variant_of(study, v).query);
  return queries;
}

/// Among the configurations of a plant or of a network.
template <class Named>
[[nodiscard]] std::size_t find_configuration(const std::vector<Named>& configurations,
                                             const std::string& name) {
  std::vector<std::string> names(configurations.size());
  std::ranges::transform(configurations, names.begin(), &Named::name);
  const auto found = std::ranges::find(names, name);
  if (found == names.end())
    throw InputError(fmt::format("unknown configuration '{}'; {}", name, suggestion(name, names)));
  return found - names.begin();
}

/// Leaves one network: that of the configuration with this name, or without a name the base.
inline void keep_only(models::NetworkStudy& study, const std::string& configuration) {
  if (!configuration.empty()) {
    models::Variant& chosen = study.configurations[find_configuration(study.configurations, configuration)];
    chosen.network.name = study.base.network.name;
    study.base = std::move(chosen);
  }
  study.configurations.clear();
}

}  // namespace natech::study
