#include "exchange/noisy_max.hpp"

#include <numeric>

#include "natech/engine/formula_rule.hpp"

namespace natech::io::exchange {

std::vector<double> noisy_max_table(const std::vector<Cause>& causes, std::span<const double> leak) {
  const std::size_t states = leak.size();
  std::vector<std::size_t> order(states);
  std::iota(order.rbegin(), order.rend(), 0);
  std::vector<double> table(leak.begin(), leak.end());
  for (const Cause& cause : causes) {
    std::vector<double> wider;
    wider.reserve(table.size() * cause.size());
    for (std::size_t first = 0; first < table.size(); first += states) {
      for (const std::span<const double> effect : cause) {
        wider.insert(wider.end(), &table[first], &table[first] + states);
        engine::combine_causes(std::span(wider).last(states), effect, order);
      }
    }
    table = std::move(wider);
  }
  return table;
}

}  // namespace natech::io::exchange
