#include "simulator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "natech/base/match.hpp"
#include "natech/base/vectorised.hpp"
#include "natech/engine/control.hpp"
#include "natech/engine/reduce.hpp"

namespace natech::learn {

using engine::NodeId;
constexpr std::size_t kBlock = Program::kBlock;

namespace {

/// This has no branches, since the processor cannot predict those that depend on random values.
NATECH_VECTORISED void find_bins(const double* values, const std::vector<double>& edges,
                                 std::uint32_t* __restrict states) {
  std::array<double, kBlock> bins{};
  for (const double edge : edges) {
    for (std::size_t i = 0; i < kBlock; ++i) bins[i] += values[i] >= edge ? 1.0 : 0.0;
  }
  for (std::size_t i = 0; i < kBlock; ++i) states[i] = static_cast<std::int32_t>(bins[i]);
}

/// An input's draws for a block, strictly between 0 and 1. Two words make the 52 bits of each.
NATECH_VECTORISED void draw_uniforms(std::uint64_t seed, engine::Stream stream, NodeId input,
                                     std::uint64_t block, double* __restrict values) {
  constexpr std::size_t kHalf = engine::kWordLanes;
  static_assert(kBlock == 2 * kHalf);
  std::array<engine::RandomWords, 4> words;
  engine::draw_words(seed, block, input, static_cast<std::uint32_t>(stream), words);
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t i = 0; i < kHalf; ++i)
      values[half * kHalf + i] =
          words[2 * half][i] * 0x1p-31 + ((words[2 * half + 1][i] >> 10U) + 0.5) * 0x1p-52;
  }
}

/// An exclusive or with this turns a truth value into the node's state, and back.
std::uint32_t false_state_of(const engine::Node& node) {
  return node.true_state == 0 ? 1 : 0;
}

NATECH_VECTORISED void to_states(const double* truth, std::uint32_t false_state,
                                 std::uint32_t* __restrict states) {
  for (std::size_t i = 0; i < kBlock; ++i)
    states[i] = false_state ^ static_cast<std::int32_t>(truth[i] != 0 ? 1.0 : 0.0);
}

NATECH_VECTORISED void to_values(const std::uint32_t* states, double* __restrict values) {
  for (std::size_t i = 0; i < kBlock; ++i) values[i] = static_cast<std::int32_t>(states[i]);
}

NATECH_VECTORISED void apply_gate(engine::Gate gate, const std::uint32_t* true_inputs, std::size_t inputs,
                                  std::uint32_t false_state, std::uint32_t* __restrict states) {
  for (std::size_t i = 0; i < kBlock; ++i)
    states[i] = false_state ^ static_cast<std::uint32_t>(gate.output(true_inputs[i], inputs));
}

NATECH_VECTORISED bool any_nan(const double* values) {
  std::int64_t found = 0;
  for (std::size_t i = 0; i < kBlock; ++i) found |= std::isnan(values[i]) ? -1 : 0;
  return found != 0;
}

NATECH_VECTORISED void append_digit(std::uint32_t* __restrict rows, std::uint32_t extent,
                                    const std::uint32_t* states) {
  for (std::size_t i = 0; i < kBlock; ++i) rows[i] = rows[i] * extent + states[i];
}

/// The state that a uniform draw picks. The draw becomes its place within that state, which is uniform again.
std::uint32_t pick_state(const std::vector<double>& distribution, double& uniform) {
  std::uint32_t last = 0;
  for (std::uint32_t state = 0; state < distribution.size(); ++state) {
    if (uniform < distribution[state]) {
      uniform /= distribution[state];
      return state;
    }
    uniform -= distribution[state];
    if (distribution[state] > 0) last = state;
  }
  return last;
}

/// Turns uniform draws into draws of the distribution within bins that have the probabilities `forced`, by
/// inverting a bin's part of the distribution function. A bin too far out for that to have digits gets its
/// nearest edge.
void draw_within_bins(const Distribution& distribution, const std::vector<double>& edges,
                      const std::vector<double>& forced, double* values) {
  const std::vector<double> shares = distribution.bin_probabilities(edges);
  std::vector<double> below(shares.size());
  std::exclusive_scan(shares.begin(), shares.end(), below.begin(), 0.0);
  std::array<std::uint32_t, kBlock> bins{};
  for (std::size_t i = 0; i < kBlock; ++i) {
    bins[i] = pick_state(forced, values[i]);
    values[i] = std::clamp(below[bins[i]] + values[i] * shares[bins[i]], 1e-300, 1 - 0x1p-53);
  }
  distribution.to_quantiles(values, kBlock);
  for (std::size_t i = 0; i < kBlock; ++i) {
    if (bins[i] > 0) values[i] = std::max(values[i], edges[bins[i] - 1]);
    if (bins[i] < edges.size() && values[i] >= edges[bins[i]])
      values[i] = std::nextafter(edges[bins[i]], -HUGE_VAL);
  }
}

}  // namespace

void Simulator::rows(const Block& block, const std::vector<engine::Parent>& parents,
                     std::array<std::uint32_t, kBlock>& out) const {
  out.fill(0);
  for (const engine::Parent& parent : parents)
    append_digit(out.data(), network_->nodes[parent.node].states.size(), block.of(parent.node));
}

void Simulator::draw_from_rule(NodeId n, Workspace& work) const {
  const engine::Node& node = network_->nodes[n];
  const engine::Conditional& conditional = node.conditionals.front();
  std::uint32_t* states = &work.block.states[n * kBlock];
  std::array<std::uint32_t, kBlock> numbers{};
  const auto start_randoms = [&] {
    while (work.randoms.size() < kBlock)
      work.randoms.emplace_back(seed_, work.stream, work.first + work.randoms.size());
  };
  const auto draw_from_table = [&](const engine::ProbabilityTable& table) {
    start_randoms();
    rows(work.block, conditional.parents, numbers);
    const std::size_t width = node.states.size();
    for (std::size_t i = 0; i < kBlock; ++i)
      states[i] = work.randoms[i].pick(&(*table.entries)[numbers[i] * width], width);
  };
  const auto follow_gate = [&](const engine::Gate& gate) {
    for (const engine::Parent& parent : conditional.parents) {
      const std::uint32_t* inputs = work.block.of(parent.node);
      const std::uint32_t false_state = false_state_of(network_->nodes[parent.node]);
      for (std::size_t i = 0; i < kBlock; ++i) numbers[i] += inputs[i] ^ false_state;
    }
    apply_gate(gate, numbers.data(), conditional.parents.size(), false_state_of(node), states);
  };
  const auto draw_row_by_row = [&] {
    start_randoms();
    std::vector<std::size_t> causes(conditional.parents.size());
    std::vector<double> buffer;
    for (std::size_t i = 0; i < work.block.count; ++i) {
      for (std::size_t p = 0; p < causes.size(); ++p)
        causes[p] = work.block.of(conditional.parents[p].node)[i];
      const std::span<const double> row = conditional_row(*network_, node, conditional, causes, 0, buffer);
      states[i] = work.randoms[i].pick(row.data(), row.size());
    }
  };
  match(
      conditional.rule, draw_from_table, follow_gate, [&](const engine::NoisyOr&) { draw_row_by_row(); },
      [&](const engine::Computed&) { draw_row_by_row(); });
}

void Simulator::draw_value(NodeId n, double* values, Workspace& work) const {
  const engine::Node& node = network_->nodes[n];
  draw_uniforms(seed_, work.stream, n, work.first / kBlock, values);
  if (const auto held = held_.find(node.name); held != held_.end()) {
    std::fill(values, values + kBlock, held->second);
  } else if (const auto forced = plan_->forced.find(n); forced != plan_->forced.end()) {
    draw_within_bins(physics_.inputs.at(n), node.bins, forced->second, values);
  } else {
    physics_.inputs.at(n).to_quantiles(values, kBlock);
  }
  find_bins(values, node.bins, &work.block.states[n * kBlock]);
}

void Simulator::draw_state(const Draw& draw, double* values, Workspace& work) const {
  std::uint32_t* states = &work.block.states[draw.node * kBlock];
  if (draw.condition) {
    const double* truth = &work.memory[*draw.condition * kBlock];
    if (any_nan(truth)) {
      const std::size_t sample =
          std::find_if(truth, truth + kBlock, [](double x) { return std::isnan(x); }) - truth;
      if (sample < work.block.count) refuse_nan(draw.node, work, sample);
    }
    to_states(truth, false_state_of(network_->nodes[draw.node]), states);
  } else {
    draw_from_rule(draw.node, work);
  }
  // After the draw, so that the other nodes get the same random numbers with and without the intervention.
  if (const auto forced = plan_->forced.find(draw.node); forced != plan_->forced.end()) {
    draw_uniforms(seed_, work.stream, draw.node, work.first / kBlock, values);
    for (std::size_t i = 0; i < kBlock; ++i) states[i] = pick_state(forced->second, values[i]);
  }
  to_values(states, values);
}

void Simulator::fill(const Input& input, double* values, Workspace& work) const {
  match(
      input,
      [&](const Draw& draw) {
        if (physics_.inputs.contains(draw.node)) return draw_value(draw.node, values, work);
        draw_state(draw, values, work);
      },
      [&](const Bin& bin) { to_values(work.block.of(bin.node), values); },
      [&](const VaryingConstant& constant) { std::fill_n(values, kBlock, held_.at(constant.name)); });
}

Simulator::Tables Simulator::count(std::size_t samples, engine::Stream stream,
                                   const std::vector<std::size_t>& sizes,
                                   const std::function<void(const Block&, Tables&)>& add) const {
  constexpr std::size_t kParts = 8;
  constexpr std::size_t kFewestBlocksInPart = 8;  // A workspace costs as much as a few blocks.
  const std::size_t blocks = (samples + kBlock - 1) / kBlock;
  const std::size_t parts = blocks < kFewestBlocksInPart * kParts ? 1 : kParts;
  const auto count_part = [&](std::size_t part) {
    Workspace work{.memory = plan_->program.memory(),
                   .stream = stream,
                   .block = {.states = std::vector<std::uint32_t>(network_->nodes.size() * kBlock)}};
    Tables tables;
    tables.reserve(sizes.size());
    for (const std::size_t size : sizes) tables.emplace_back(size);
    for (std::size_t block = blocks * part / parts; block < blocks * (part + 1) / parts; ++block) {
      engine::checkpoint();
      work.first = block * kBlock;
      work.randoms.clear();
      work.block.count = std::min(kBlock, samples - work.first);
      plan_->program.run(work.memory.data(), [&](std::size_t input, double* values) {
        fill(plan_->inputs[input], values, work);
      });
      add(work.block, tables);
    }
    return tables;
  };
  Tables totals;
  engine::reduce_in_order({.parts = parts}, count_part, [&](Tables& tables) {
    for (std::size_t i = 0; i < totals.size(); ++i) engine::merge_each(totals[i], tables[i]);
    if (totals.empty()) totals = std::move(tables);
  });
  return totals;
}

}  // namespace natech::learn
