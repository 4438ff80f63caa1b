#pragma once

#include <map>

#include "formulas/rule_table.hpp"
#include "loop_nest.hpp"

namespace natech::engine {

/// Turns formulas into factors for one solution. Nodes with the same rule get the same tables. The first
/// tables are made at once, since their zeros rule states out, and the others are postponed.
class FormulaFactors {
 public:
  FormulaFactors(Reduction reduction, const Budget& budget) : reduction_(reduction), budget_(budget) {}

  [[nodiscard]] Reduction reduction() const { return reduction_; }

  /// Adds a `Computed` rule, with the child's factor last. Without a `slice`, the graph serves many of them.
  /// Throws TooLarge, naming the node.
  void add_rule(GraphDraft& draft, const Family& family, std::optional<std::size_t> slice,
                const Scope& parents, VariableId child);

  /// Adds the chain's helpers, and returns the variables of its result. `name` is for messages.
  Scope add_chain(GraphDraft& draft, const std::shared_ptr<ChainFactors>& chain, Scope inputs,
                  std::string_view name);

 private:
  /// One table, or for a noisy-MAX one for each cause.
  struct Parts {
    std::vector<std::shared_ptr<RuleTable>> tables;
    /// Over two draws of a noisy-MAX and the larger of them, once it is made.
    std::shared_ptr<Values> larger = std::make_shared<Values>();
  };
  using Key = std::tuple<const FormulaRule*, std::optional<std::size_t>, Cardinalities>;

  Parts& parts_of(const Family& family, std::optional<std::size_t> slice);
  void add_table(GraphDraft& draft, const Family& family, const std::shared_ptr<RuleTable>& table,
                 const Scope& parents, VariableId child);
  void add(GraphDraft& draft, Scope scope, bool is_made, std::function<Values()> make);
  void require_room(GraphDraft& draft, double entries, std::string_view name) const;

  Reduction reduction_;
  Budget budget_;
  double made_entries_ = 0;
  std::map<Key, Parts> parts_;
};

}  // namespace natech::engine
