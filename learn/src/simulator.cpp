#include "simulator.hpp"

#include <fmt/core.h>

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

NATECH_VECTORISED void to_values(const std::uint32_t* states, std::uint32_t false_state,
                                 double* __restrict values) {
  for (std::size_t i = 0; i < kBlock; ++i) values[i] = static_cast<std::int32_t>(states[i] ^ false_state);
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

/// Turns uniform draws into draws of the distribution within one bin, by inverting its part of the
/// distribution function. A bin too far out for that to have digits gets its nearest edge.
void draw_within_bin(const Distribution& distribution, const std::vector<double>& edges, std::size_t bin,
                     double* values) {
  const std::vector<double> shares = distribution.bin_probabilities(edges);
  const double below = std::accumulate(shares.data(), shares.data() + bin, 0.0);
  for (std::size_t i = 0; i < kBlock; ++i)
    values[i] = std::clamp(below + values[i] * shares[bin], 1e-300, 1 - 0x1p-53);
  distribution.to_quantiles(values, kBlock);
  const double least = bin > 0 ? edges[bin - 1] : -HUGE_VAL;
  const double most = bin < edges.size() ? std::nextafter(edges[bin], -HUGE_VAL) : HUGE_VAL;
  for (std::size_t i = 0; i < kBlock; ++i) values[i] = std::clamp(values[i], least, most);
}

}  // namespace

struct Simulator::Workspace {
  std::vector<double> memory;
  engine::Stream stream = engine::Stream::kPhysics;
  std::size_t first = 0;                ///< the block's first sample
  std::vector<engine::Random> randoms;  ///< for nodes with tables; empty until one needs them
  Block block;
};

Simulator Simulator::for_case(const engine::Network& network, NamedValues held, std::uint64_t seed) const {
  Simulator copy = *this;
  copy.network_ = &network;
  copy.held_ = std::move(held);
  copy.seed_ = seed;
  return copy;
}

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
  const auto draw_from_noisy_or = [&](const engine::NoisyOr&) {
    start_randoms();
    std::vector<std::size_t> causes(conditional.parents.size());
    for (std::size_t i = 0; i < kBlock; ++i) {
      for (std::size_t p = 0; p < causes.size(); ++p)
        causes[p] = work.block.of(conditional.parents[p].node)[i];
      states[i] = work.randoms[i].pick(binary_row(conditional, causes).data(), 2);
    }
  };
  match(conditional.rule, draw_from_table, follow_gate, draw_from_noisy_or,
        [&](const engine::Computed&) { draw_from_table({as_table(*network_, node, conditional)}); });
}

void Simulator::draw_input(NodeId n, double* values, Workspace& work) const {
  const engine::Node& node = network_->nodes[n];
  draw_uniforms(seed_, work.stream, n, work.first / kBlock, values);
  if (const auto held = held_.find(node.name); held != held_.end()) {
    std::fill(values, values + kBlock, held->second);
  } else if (const auto forced = forced_.find(n); forced != forced_.end()) {
    draw_within_bin(physics_.inputs.at(n), node.bins, forced->second, values);
  } else {
    physics_.inputs.at(n).to_quantiles(values, kBlock);
  }
}

void Simulator::fill(Slot slot, Workspace& work) const {
  if (const auto constant = varying_at_.find(slot); constant != varying_at_.end()) {
    std::fill_n(&work.memory[slot * kBlock], kBlock, held_.at(constant->second));
    return;
  }
  const NodeId n = node_at_.at(slot);
  const engine::Node& node = network_->nodes[n];
  double* values = &work.memory[slot * kBlock];
  std::uint32_t* states = &work.block.states[n * kBlock];
  if (physics_.inputs.contains(n)) {
    draw_input(n, values, work);
    return find_bins(values, node.bins, states);
  }
  if (const auto condition = conditions_.find(n); condition != conditions_.end()) {
    to_states(&work.memory[condition->second * kBlock], false_state_of(node), states);
  } else {
    draw_from_rule(n, work);
  }
  // After the draw, so that the other nodes get the same random numbers with and without the intervention.
  if (const auto forced = forced_.find(n); forced != forced_.end())
    std::fill(states, states + kBlock, static_cast<std::uint32_t>(forced->second));
  to_values(states, false_state_of(node), values);
}

void Simulator::check_numbers(const Workspace& work, std::size_t first_sample) const {
  for (const Checked& checked : checked_) {
    const double* values = &work.memory[checked.slot * kBlock];
    if (!any_nan(values)) continue;
    const std::size_t i =
        std::find_if(values, values + kBlock, [](double x) { return std::isnan(x); }) - values;
    if (i >= work.block.count) continue;
    std::string sample;
    for (const auto& [slot, n] : node_at_) {
      if (physics_.inputs.contains(n))
        sample += fmt::format(", {} = {:.6g}", network_->nodes[n].name, work.memory[slot * kBlock + i]);
    }
    for (const auto& [name, value] : held_) {
      if (!node_ids_.contains(name)) sample += fmt::format(", {} = {:.6g}", name, value);
    }
    fail(checked.expression->position(),
         "'{}' is not a number in sample {}{}; look for a root or logarithm of a negative "
         "number, or 0/0, and bound it with max",
         checked.name, first_sample + i + 1, sample);
  }
}

Simulator::Tables Simulator::count(std::size_t samples, engine::Stream stream,
                                   const std::vector<std::size_t>& sizes,
                                   const std::function<void(const Block&, Tables&)>& add) const {
  constexpr std::size_t kParts = 8;
  constexpr std::size_t kFewestBlocksInPart = 8;  // A workspace costs as much as a few blocks.
  const std::size_t blocks = (samples + kBlock - 1) / kBlock;
  const std::size_t parts = blocks < kFewestBlocksInPart * kParts ? 1 : kParts;
  const auto count_part = [&](std::size_t part) {
    Workspace work{.memory = program_.memory(),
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
      program_.run(work.memory.data(), [&](std::size_t slot, double*) { fill(slot, work); });
      check_numbers(work, work.first);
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
