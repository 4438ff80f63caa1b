#include "tally.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>

namespace natech::learn {
namespace {

constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

/// A node in one slice with its parents, which come first.
struct Family {
  engine::NodeId node = 0;
  std::size_t conditional = 0;
  std::size_t slice = 0;  ///< if its rule reads the slice, and else 0
  std::optional<std::size_t> table;
  std::vector<std::size_t> cells;
  std::vector<std::size_t> extents;
};

/// A string of numbers, since strings come with a hash.
using Key = std::u32string;

class Counter {
 public:
  Counter(const engine::Network& network, std::size_t slices, const engine::Budget& budget)
      : network_(network), budget_(budget) {
    std::map<std::pair<engine::NodeId, std::size_t>, std::size_t> tables;
    for (engine::NodeId n = 0; n < network.nodes.size(); ++n) {
      const engine::Node& node = network.nodes[n];
      for (std::size_t k = 0; k < node.conditionals.size(); ++k) {
        if (!is_learned(node.conditionals[k])) continue;
        double size = node.states.size();
        for (const std::size_t extent : network.extents(node.conditionals[k].parents)) size *= extent;
        require_size(size, n);
        tables[{n, k}] = tally_.complete.size();
        tally_.complete.push_back({n, k, std::vector<double>(static_cast<std::size_t>(size))});
      }
    }
    const std::vector<engine::NodeId> order = topological_order(network);
    // Static nodes go first, so that in any slice parents come before their children.
    for (std::size_t step = 0; step <= slices; ++step) {
      const std::size_t t = std::max<std::size_t>(step, 1) - 1;
      for (const engine::NodeId n : order) {
        const engine::Node& node = network.nodes[n];
        if (node.is_static != (step == 0)) continue;
        Family family{n, node.conditional_index(t)};
        const auto* computed = std::get_if<engine::Computed>(&node.at(t).rule);
        if (computed && computed->changes_with_slice()) family.slice = t;
        if (tables.contains({n, family.conditional})) family.table = tables[{n, family.conditional}];
        std::vector<engine::Parent> members = node.at(t).parents;
        members.push_back({n});
        for (const auto& [member, lag] : members) family.cells.push_back(cell_of(network, member, t - lag));
        family.extents = network.extents(members);
        families_.push_back(std::move(family));
      }
      family_ends_.push_back(families_.size());
    }
    tally_.hidden.assign(network.nodes.size(), true);
  }

  void add(const Cases& cases, std::size_t c) {
    cells_ = cases[c];
    lines_ = &cases.lines[cases.starts[c]];
    open_.clear();
    groups_.clear();
    // Children first: a blank that no observed descendant has claimed by its turn sums to 1.
    for (std::size_t f = family_ends_[cases.slices(c)]; f-- > 0;) {
      const Family& family = families_[f];
      const std::size_t own = family.cells.back();
      if (cells_[own] != kBlank) {
        if (tally_.hidden[family.node]) tally_.hidden[family.node] = false;
      } else if (groups_.empty() || groups_[own] == kNone) {
        continue;
      }
      std::size_t entry = 0;
      bool complete = true;
      for (std::size_t m = 0; m < family.cells.size(); ++m) {
        entry = entry * family.extents[m] + cells_[family.cells[m]];
        complete &= cells_[family.cells[m]] != kBlank;
      }
      if (!complete) {
        open_.emplace_back(connect(family), f);
      } else if (family.table) {
        ++tally_.complete[*family.table].entries[entry];
      } else {
        add_fixed(family);
      }
    }
    if (!open_.empty()) add_components();
  }

  Tally take() { return std::move(tally_); }

 private:
  void require_size(double size, engine::NodeId node) const {
    if (size <= engine::kLargestTable) return;
    throw TooLarge(
        fmt::format("learning needs a table of {:.3g} entries for node '{}', and the limit is {}; "
                    "put nodes between it and its parents",
                    size, network_.nodes[node].name, engine::kLargestTable));
  }

  [[nodiscard]] std::size_t line_of(const Family& family) const {
    return lines_[family.cells.back() / network_.nodes.size()];
  }

  [[nodiscard]] std::vector<std::size_t> states_of(const Family& family) const {
    std::vector<std::size_t> states(family.cells.size());
    for (std::size_t m = 0; m < states.size(); ++m) states[m] = cells_[family.cells[m]];
    return states;
  }

  [[nodiscard]] double fixed_probability(const Family& family, std::span<const std::size_t> states) {
    const engine::Node& node = network_.nodes[family.node];
    return conditional_row(network_, node, node.conditionals[family.conditional],
                           states.first(states.size() - 1), family.slice, row_)[states.back()];
  }

  void add_fixed(const Family& family) {
    const double probability = fixed_probability(family, states_of(family));
    if (probability == 0) {
      const engine::Node& node = network_.nodes[family.node];
      const std::size_t cell = family.cells.back();
      const std::string slice =
          network_.has_slices(family.node) ? fmt::format("({})", cell / network_.nodes.size()) : "";
      throw ImpossibleCase(
          fmt::format("{}{} = {} contradicts that node's {}; correct the case, or give the node a table",
                      node.name, slice, node.states[cells_[cell]],
                      keeps_formulas(node.conditionals[family.conditional]) ? "rule" : "gate or noisy-OR"),
          line_of(family));
    }
    tally_.log_fixed += std::log(probability);
  }

  std::size_t root(std::size_t cell) {
    while (groups_[cell] != cell) cell = groups_[cell] = groups_[groups_[cell]];
    return cell;
  }

  /// Joins the family's blanks in one group, and returns one of them.
  std::size_t connect(const Family& family) {
    if (groups_.empty()) groups_.assign(cells_.size(), kNone);
    std::size_t first = kNone;
    for (const std::size_t cell : family.cells) {
      if (cells_[cell] != kBlank) continue;
      if (groups_[cell] == kNone) groups_[cell] = cell;
      if (first == kNone) first = root(cell);
      groups_[root(cell)] = first;
    }
    return first;
  }

  std::size_t piece_of(const Family& family) {
    Key key{family.node, static_cast<char32_t>(family.conditional), static_cast<char32_t>(family.slice)};
    for (const std::size_t cell : family.cells) key.push_back(cells_[cell]);
    const auto [found, added] = pieces_.try_emplace(std::move(key), tally_.pieces.size());
    if (!added) return found->second;

    std::vector<std::size_t> states = states_of(family);
    std::vector<std::size_t> blanks;
    std::vector<std::size_t> extents;
    for (std::size_t m = 0; m < states.size(); ++m) {
      if (states[m] != kBlank) continue;
      blanks.push_back(m);
      extents.push_back(family.extents[m]);
    }
    require_size(std::accumulate(extents.begin(), extents.end(), 1.0, std::multiplies()), family.node);
    Tally::Piece& piece = tally_.pieces.emplace_back(Tally::Piece{family.table});
    std::vector<double> fixed;
    std::vector<std::size_t> filling(blanks.size());
    do {
      for (std::size_t b = 0; b < blanks.size(); ++b) states[blanks[b]] = filling[b];
      if (family.table) {
        std::size_t entry = 0;
        for (std::size_t m = 0; m < states.size(); ++m) entry = entry * family.extents[m] + states[m];
        piece.entries.push_back(entry);
      } else {
        fixed.push_back(fixed_probability(family, states));
      }
    } while (engine::next_combination(filling, extents));
    piece.fixed = engine::share(std::move(fixed));
    return found->second;
  }

  void add_components() {
    for (auto& entry : open_) entry.first = root(entry.first);
    std::sort(open_.begin(), open_.end());
    variables_.assign(cells_.size(), kNone);
    for (std::size_t first = 0, end = 0; first < open_.size(); first = end) {
      while (end < open_.size() && open_[end].first == open_[first].first) ++end;
      add_component(std::span(open_).subspan(first, end - first));
    }
  }

  void add_component(std::span<const std::pair<std::size_t, std::size_t>> members) {
    engine::Cardinalities cardinalities;
    std::vector<engine::Scope> scopes;
    std::vector<std::size_t> pieces;
    Key key;
    for (const auto& member : members) {
      const Family& family = families_[member.second];
      pieces.push_back(piece_of(family));
      key.push_back(static_cast<char32_t>(pieces.back()));
      engine::Scope& scope = scopes.emplace_back();
      for (std::size_t m = 0; m < family.cells.size(); ++m) {
        if (cells_[family.cells[m]] != kBlank) continue;
        std::size_t& variable = variables_[family.cells[m]];
        if (variable == kNone) {
          variable = cardinalities.size();
          cardinalities.push_back(family.extents[m]);
        }
        scope.push_back(static_cast<engine::VariableId>(variable));
        key.push_back(scope.back());
      }
    }
    const auto [found, added] = components_.try_emplace(std::move(key), tally_.components.size());
    if (added) {
      const auto [tree, is_new] = trees_.try_emplace({cardinalities, scopes}, tally_.trees.size());
      if (is_new) tally_.trees.emplace_back(cardinalities, scopes, budget_).cost().require(budget_);
      const Family& last = families_[members.back().second];
      tally_.components.push_back({tree->second, std::move(pieces), 0, line_of(last), last.node});
    }
    ++tally_.components[found->second].cases;
  }

  const engine::Network& network_;
  engine::Budget budget_;
  Tally tally_;
  std::vector<Family> families_;
  std::vector<std::size_t> family_ends_;  ///< by number of slices
  std::unordered_map<Key, std::size_t> pieces_;
  std::unordered_map<Key, std::size_t> components_;
  std::map<std::pair<engine::Cardinalities, std::vector<engine::Scope>>, std::size_t> trees_;
  std::vector<double> row_;

  // Of the current case.
  std::span<const State> cells_;
  const std::size_t* lines_ = nullptr;
  std::vector<std::pair<std::size_t, std::size_t>> open_;  ///< incomplete families: a blank, and the family
  std::vector<std::size_t> groups_;                        ///< union-find over the blanks that matter
  std::vector<std::size_t> variables_;                     ///< each blank's number in its component
};

}  // namespace

Tally tally_cases(const engine::Network& network, const Cases& cases, const engine::Budget& budget) {
  Counter counter(network, cases.most_slices(), budget);
  for (std::size_t c = 0; c < cases.size(); ++c) counter.add(cases, c);
  return counter.take();
}

}  // namespace natech::learn
