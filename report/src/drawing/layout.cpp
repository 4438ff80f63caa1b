#include "drawing/layout.hpp"

#include <algorithm>

namespace natech::report {

std::vector<std::vector<std::size_t>> arrange_layers(const std::vector<std::size_t>& layer_of,
                                                     const std::vector<Arc>& arcs) {
  std::vector<std::vector<std::size_t>> layers(*std::max_element(layer_of.begin(), layer_of.end()) + 1);
  for (std::size_t node = 0; node < layer_of.size(); ++node) layers[layer_of[node]].push_back(node);
  std::erase_if(layers, [](const auto& layer) { return layer.empty(); });
  std::vector<std::vector<std::size_t>> neighbours(layer_of.size());
  for (const auto& [from, to] : arcs) {
    if (layer_of[from] == layer_of[to]) continue;
    neighbours[from].push_back(to);
    neighbours[to].push_back(from);
  }
  std::vector<double> place(layer_of.size());
  const auto centre = [&](const std::vector<std::size_t>& layer) {
    for (std::size_t i = 0; i < layer.size(); ++i)
      place[layer[i]] = static_cast<double>(i) - static_cast<double>(layer.size() - 1) / 2;
  };
  std::for_each(layers.begin(), layers.end(), centre);
  constexpr int kSweeps = 8;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (auto& layer : layers) {
      for (const std::size_t node : layer) {
        double sum = 0;
        for (const std::size_t other : neighbours[node]) sum += place[other];
        if (!neighbours[node].empty()) place[node] = sum / static_cast<double>(neighbours[node].size());
      }
      std::stable_sort(layer.begin(), layer.end(), [&](auto a, auto b) { return place[a] < place[b]; });
      centre(layer);
    }
  }
  return layers;
}

}  // namespace natech::report
