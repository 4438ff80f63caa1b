#pragma once

#include <set>
#include <unordered_set>

#include "natech/models/network/checks.hpp"
#include "natech/models/network/naming.hpp"
#include "natech/models/resilience/network_study.hpp"
#include "network/symbols.hpp"

namespace natech::models {

/// One node of the spec, which in a group stands for a node of each member.
struct NodeTemplate {
  const spec::Node* written = nullptr;
  std::vector<Symbol> nodes;
};

/// One spec on its way to a network.
struct Expansion {
  /// `parameters` are the values of the spec's uncertain numbers.
  Expansion(const spec::Network& spec, std::vector<double> parameters, Variant& variant, Messages& messages);

  const spec::Network& spec;
  std::vector<double> parameters;
  Variant& variant;
  engine::Network& network;
  Messages& messages;
  Symbols symbols;
  RowChecker rows;
  std::vector<NodeTemplate> templates;
  learn::Physics physics;
  std::vector<bool> is_sampled;  ///< by node: it has a distribution
  /// The time step as a fraction, so that `t` is exactly 0.3 after three steps of 0.1.
  std::pair<double, double> step_fraction;
  bool has_slice_names = false;  ///< some node is called like `X(t-1)`

  // What the formulas have read so far.
  std::unordered_set<const spec::Definition*> read;
  formula::NamedValues constants;
  std::map<engine::NodeId, std::string> truth_users;  ///< the first thing that asks whether a node is true
  std::set<engine::NodeId> read_as_numbers;
  std::size_t steps = 0;
};

/// The states of every node, with their numbers, and the distributions of those that are sampled.
void expand_states(Expansion& expansion);
/// The conditionals of every node, and the limit states.
void expand_rules(Expansion& expansion);
/// Turns formulas into tables where those are small, and tries the others as far as that is quick.
void make_tables(Expansion& expansion, bool tries_formulas);
/// `expected`, `resilience` and `outcomes`.
void expand_results(Expansion& expansion);
/// Checks what nothing reads, and warns of what may not mean what it seems to.
void review(Expansion& expansion);

}  // namespace natech::models
