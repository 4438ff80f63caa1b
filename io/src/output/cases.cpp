#include <fmt/core.h>

#include "natech/engine/parallel.hpp"
#include "natech/engine/sampling.hpp"
#include "natech/io/attachments.hpp"
#include "natech/io/results.hpp"

namespace natech::io {

void write_cases(const models::Variant& variant, std::size_t samples, std::uint64_t seed,
                 const std::function<void(std::string_view)>& write) {
  const engine::Network network = intervene(variant.network, variant.query.interventions);
  const bool dynamic = variant.network.dynamic();
  const engine::CaseSampler sampler(network, variant.query.targets, variant.query.slices);
  std::vector<std::vector<std::string>> fields(network.nodes.size());
  std::vector<std::pair<std::size_t, engine::NodeId>> columns;
  std::string header;
  for (std::size_t t = 0; t < variant.query.slices; ++t) {
    for (const engine::NodeId n : variant.query.targets) {
      const engine::Node& node = network.nodes[n];
      if (node.is_static && t > 0) continue;
      columns.emplace_back(t * network.nodes.size() + n, n);
      header += csv_field(dynamic && !node.is_static ? fmt::format("{}({})", node.name, t) : node.name) + ',';
      for (std::size_t s = 0; t == 0 && s < node.states.size(); ++s)
        fields[n].push_back(csv_field(node.states[s]) + ',');
    }
  }
  header.back() = '\n';
  write(header);

  const std::size_t rows_per_part = 50'000 / columns.size() + 1;
  std::vector<std::string> parts(16);
  for (std::size_t first = 0; first < samples; first += parts.size() * rows_per_part) {
    engine::parallel_for(parts.size(), [&](std::size_t part) {
      std::vector<std::size_t> states;
      std::vector<double> weights;
      std::string text;
      const std::size_t start = first + part * rows_per_part;
      for (std::size_t sample = start; sample < std::min(samples, start + rows_per_part); ++sample) {
        engine::Random random(seed, engine::Stream::kCases, sample);
        sampler.draw(random, states, weights);
        for (const auto& [place, node] : columns) text += fields[node][states[place]];
        text.back() = '\n';
      }
      parts[part] = std::move(text);
    });
    for (const std::string& part : parts) write(part);
  }
}

}  // namespace natech::io
