#include <fmt/core.h>

#include <algorithm>

#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {

Table uncertain_constants_table(const models::NetworkStudy& study,
                                const models::NetworkUncertainty& uncertainty) {
  Table table{{"Constant", "Configuration", "Mean", "Standard error", "5th percentile", "95th percentile"}};
  for (std::size_t v = 0; v < uncertainty.variants.size(); ++v) {
    for (const models::ConstantEstimate& constant : uncertainty.variants[v].constants) {
      const auto as_in_base = [&](const models::ConstantEstimate& other) {
        return other.name == constant.name && other.mean.value == constant.mean.value;
      };
      if (v > 0 && std::ranges::any_of(uncertainty.variants.front().constants, as_in_base)) continue;
      table.rows.push_back({constant.name, v == 0 ? "" : study.configurations[v - 1].name,
                            constant.mean.value, unless_exact(constant.mean.error), constant.spread.p5,
                            constant.spread.p95});
    }
  }
  table.drop_blank_columns();
  return table;
}

std::string uncertainty_finding(const models::NetworkUncertainty& uncertainty) {
  return fmt::format("Figures are means over {}, {}.", counted(uncertainty.inputs, "uncertain constant"),
                     uncertainty.drawn ? "sampled in " + counted(uncertainty.draws, "draw")
                                       : "summed over all " + counted(uncertainty.draws, "case"));
}

}  // namespace natech::report
