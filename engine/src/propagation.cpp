#include "propagation.hpp"

#include <numeric>

#include "kernels.hpp"
#include "natech/engine/control.hpp"

namespace natech::engine {
namespace {

/// A larger table is freed as soon as it has been used.
constexpr std::size_t kEntriesWorthKeeping = 4096;

void divide_into(Wide* values, const Wide* numerators, Wide weight, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    if (values[i] != 0) values[i] = numerators[i] / values[i] * weight;
  }
}

template <class Number>
void normalise(std::span<Number> table) {
  const Number sum = std::accumulate(table.begin(), table.end(), Number(0));
  for (Number& value : table) value = value / sum;
}

}  // namespace

double rescale(std::span<double> message) {
  const double top = largest(message.data(), message.size());
  if (!std::isnormal(top) || (top > 0x1p-16 && top < 0x1p16)) return 1;
  const double scale = std::ldexp(1.0, -std::ilogb(top));
  for (double& value : message) value *= scale;
  return scale;
}

template <class Number>
Propagation<Number>::Propagation(const JunctionTree& tree, Messages messages)
    : tree_(tree),
      keep_(messages == Messages::kKept),
      tables_(tree.scopes().size()),
      factor_home_(tree.scopes().size()),
      states_(tree.cliques().size()) {
  for (std::size_t c = 0; c < states_.size(); ++c) {
    for (const std::size_t f : tree.cliques()[c].factors) factor_home_[f] = c;
  }
}

template <class Number>
void Propagation<Number>::gather_inputs(std::size_t clique) {
  checkpoint();
  inputs_.clear();
  for (const std::size_t f : tree_.cliques()[clique].factors)
    inputs_.push_back({tree_.scopes()[f], tables_[f]});
  for (const std::size_t child : tree_.cliques()[clique].children) {
    inputs_.push_back({tree_.cliques()[child].separator(), states_[child].up.data()});
  }
}

template <class Number>
void Propagation<Number>::count_work(std::size_t clique, double thirds) {
  constexpr double kWorthShowing = 1e7;  // entries, a few hundredths of a second
  if (tree_.cost().entries < kWorthShowing) return;
  done_ +=
      thirds / 3 * table_size(tree_.cliques()[clique].scope, tree_.cardinalities()) / tree_.cost().entries;
  report_progress("Solving exactly", std::min(done_, 1.0));
}

template <class Number>
void Propagation<Number>::replace(std::size_t factor, const Number* table) {
  tables_[factor] = table;
  states_[factor_home_[factor]].up_outdated = true;
}

template <class Number>
void Propagation<Number>::pass_up(std::size_t c) {
  const Clique& clique = tree_.cliques()[c];
  CliqueState& state = states_[c];
  state.up.assign(static_cast<std::size_t>(table_size(clique.separator(), tree_.cardinalities())), Number(0));
  gather_inputs(c);
  outputs_.assign(1, {clique.separator(), state.up.data()});
  contract(tree_.cardinalities(), clique.scope, inputs_, outputs_, reduction_);
  state.scale = rescale(std::span(state.up));
  state.up_outdated = false;
  state.down_outdated = true;
  if (clique.parent != Clique::kNone) states_[clique.parent].up_outdated = true;
}

template <class Number>
Wide Propagation<Number>::recollect() {
  done_ = 0;
  Wide total = 1;
  for (std::size_t c = 0; c < states_.size(); ++c) {
    const CliqueState& state = states_[c];
    if (state.up_outdated) pass_up(c);
    if (state.scale != Number(1)) total = total / state.scale;
    if (tree_.cliques()[c].parent == Clique::kNone && state.up.front() != Number(1))
      total = total * state.up.front();
    count_work(c, 1);
  }
  return total;
}

template <class Number>
Wide Propagation<Number>::collect(std::vector<const Number*> tables, Reduction reduction) {
  tables_ = std::move(tables);
  reduction_ = reduction;
  for (CliqueState& state : states_) state.up_outdated = true;
  return recollect();
}

template <class Number>
void Propagation<Number>::want(const Wanted& wanted) {
  const std::vector<Clique>& cliques = tree_.cliques();
  const Cardinalities& cardinalities = tree_.cardinalities();
  // A variable is read off the smallest separator that has it, or else off its only clique.
  std::vector<std::size_t> variable_home(cardinalities.size());
  std::vector<double> smallest(cardinalities.size(), HUGE_VAL);
  for (std::size_t c = 0; c < cliques.size(); ++c) {
    const double size = table_size(cliques[c].separator(), cardinalities);
    for (std::size_t i = 0; i < cliques[c].scope.size(); ++i) {
      const VariableId v = cliques[c].scope[i];
      const bool separates = i >= cliques[c].eliminated;
      if (separates ? size < smallest[v] : smallest[v] == HUGE_VAL) variable_home[v] = c;
      if (separates) smallest[v] = std::min(smallest[v], size);
    }
  }
  readouts_.assign(cliques.size(), {});
  marginals_ = {};
  marginals_.variables.reserve(wanted.variables.size());
  for (const VariableId& v : wanted.variables) {
    Readout& readout = readouts_[variable_home[v]];
    (smallest[v] == HUGE_VAL ? readout.from_clique : readout.from_separator)
        .push_back({{&v, 1}, marginals_.variables.emplace_back(cardinalities[v]).data()});
  }
  for (const std::size_t f : wanted.factors) {
    const Scope& scope = tree_.scopes()[f];
    const auto size = static_cast<std::size_t>(table_size(scope, cardinalities));
    readouts_[factor_home_[f]].from_clique.push_back({scope, marginals_.factors.emplace_back(size).data()});
  }
  for (std::size_t c = 0; c < cliques.size(); ++c) {
    Readout& readout = readouts_[c];
    readout.visit = readout.visit || !readout.from_clique.empty();
    readout.receive = readout.visit || !readout.from_separator.empty();
    if (readout.receive && cliques[c].parent != Clique::kNone) readouts_[cliques[c].parent].visit = true;
    states_[c].down_outdated = true;
  }
}

template <class Number>
auto Propagation<Number>::start_down(std::size_t clique) -> Table& {
  CliqueState& state = states_[clique];
  state.down_outdated = true;
  return keep_ ? state.down = state.up : state.up;
}

template <class Number>
void Propagation<Number>::read_out(std::span<const VariableId> scope,
                                   const std::vector<TableView<Number>>& marginals) {
  const auto entries = [&](const TableView<Number>& view) {
    return std::span(view.values, static_cast<std::size_t>(table_size(view.scope, tree_.cardinalities())));
  };
  for (const auto& marginal : marginals) std::ranges::fill(entries(marginal), Number(0));
  contract(tree_.cardinalities(), scope, inputs_, outputs_, reduction_);
  for (const auto& marginal : marginals) normalise(entries(marginal));
}

template <class Number>
void Propagation<Number>::pass_down(std::size_t c) {
  const Clique& clique = tree_.cliques()[c];
  CliqueState& state = states_[c];
  Table& down = keep_ ? state.down : state.up;
  if (clique.parent == Clique::kNone) start_down(c).front() = state.scale / state.up.front();
  gather_inputs(c);
  inputs_.push_back({clique.separator(), down.data()});
  outputs_ = readouts_[c].from_clique;
  std::size_t entries = 0;
  for (const std::size_t child : clique.children)
    entries += readouts_[child].receive ? states_[child].up.size() : 0;
  beliefs_.assign(entries, Number(0));
  Number* belief = beliefs_.data();
  for (const std::size_t child : clique.children) {
    if (!readouts_[child].receive) continue;
    outputs_.push_back({tree_.cliques()[child].separator(), belief});
    belief += states_[child].up.size();
  }
  read_out(clique.scope, readouts_[c].from_clique);

  belief = beliefs_.data();
  for (const std::size_t child : clique.children) {
    const Readout& readout = readouts_[child];
    if (!readout.receive) continue;
    if (!readout.from_separator.empty()) {
      const auto separator = tree_.cliques()[child].separator();
      inputs_.assign(1, {separator, belief});
      outputs_ = readout.from_separator;
      read_out(separator, readout.from_separator);
    }
    const std::size_t size = states_[child].up.size();
    if (readout.visit) divide_into(start_down(child).data(), belief, states_[child].scale, size);
    belief += size;
  }
  state.down_outdated = false;
  if (keep_) return;
  if (down.size() > kEntriesWorthKeeping) down = Table();
  if (beliefs_.size() > kEntriesWorthKeeping) beliefs_ = Table();
}

template <class Number>
auto Propagation<Number>::redistribute() -> Marginals& {
  for (std::size_t c = states_.size(); c-- > 0;) {
    if (readouts_[c].visit && states_[c].down_outdated) pass_down(c);
    count_work(c, 2);
  }
  return marginals_;
}

template <class Number>
auto Propagation<Number>::distribute(const Wanted& wanted) -> Marginals {
  want(wanted);
  return std::move(redistribute());
}

template <class Number>
std::vector<std::size_t> Propagation<Number>::trace_back() {
  const Cardinalities& cardinalities = tree_.cardinalities();
  std::vector<std::size_t> states(cardinalities.size());
  for (std::size_t c = states_.size(); c-- > 0;) {
    const Clique& clique = tree_.cliques()[c];
    gather_inputs(c);
    const Scope open(clique.scope.begin(), clique.scope.begin() + clique.eliminated);
    const std::vector<std::size_t> extents = extents_of(open, cardinalities);
    std::vector<std::size_t> trial(open.size());
    std::vector<std::size_t> best = trial;
    const auto adopt = [&](const std::vector<std::size_t>& chosen) {
      for (std::size_t i = 0; i < open.size(); ++i) states[open[i]] = chosen[i];
    };
    Number best_value = 0;
    do {
      adopt(trial);
      Number value = 1;
      for (const auto& input : inputs_) {
        std::size_t index = 0;
        for (const VariableId v : input.scope) index = index * cardinalities[v] + states[v];
        value = value * input.values[index];
      }
      if (best_value < value) {
        best_value = value;
        best = trial;
      }
    } while (next_combination(trial, extents));
    adopt(best);
  }
  return states;
}

template class Propagation<double>;
template class Propagation<Wide>;

}  // namespace natech::engine
