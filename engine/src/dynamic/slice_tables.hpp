#pragma once

#include "dynamic/slice_model.hpp"
#include "propagation.hpp"

namespace natech::engine {

/// The numbers of a piece's factors, for one slice at a time. Only those of changing rules, forced nodes and
/// evidence are made anew.
template <class Number>
class SliceTables {
 public:
  /// `evidence` is the piece's own, by slice.
  SliceTables(const Network& network, const SlicedPiece& piece,
              const std::vector<const Observation*>& evidence)
      : network_(network), piece_(piece), evidence_(evidence) {
    for (const SliceModel& model : piece.models()) {
      constant_.push_back(std::make_unique<NumberTables<Number>>(model.graph.factors));
      for (const Factor& factor : model.graph.factors) {
        if (factor.values->empty()) ones_.resize(std::max(ones_.size(), size_of(model, factor)), 1);
      }
      made_.resize(std::max(made_.size(), model.graph.factors.size()));
    }
    for (std::size_t p = 0; p < constant_.size(); ++p) {
      const std::vector<Factor>& factors = piece.models()[p].graph.factors;
      std::vector<const Number*>& tables = usual_.emplace_back(constant_[p]->pointers());
      for (std::size_t f = 0; f < factors.size(); ++f) {
        if (factors[f].values->empty()) tables[f] = ones_.data();
      }
    }
  }

  /// With ones in the interface. They last until the next call.
  [[nodiscard]] std::vector<const Number*> at(std::size_t slice) {
    const SliceModel& model = piece_.models()[piece_.phase(slice)];
    std::vector<const Number*> tables = usual_[piece_.phase(slice)];
    for (std::size_t c = 0; c < model.changing.size(); ++c) {
      const auto& [factor, family, table] = model.changing[c];
      // A rule is not worked out where it does not hold, since it need not be valid there.
      const Conditional* forced = forced_in(*family.node, slice);
      tables[factor] = forced ? repeated(model, factor, *forced)
                              : gathered(factor, table->rows(family, slice), model.changing_entries[c]);
    }
    for (const auto& [node, factor] : model.forced) {
      if (const Conditional* forced = forced_in(network_.nodes[node], slice))
        tables[factor] = repeated(model, factor, *forced);
    }
    for (auto next = std::ranges::lower_bound(evidence_, slice, {}, &Observation::slice);
         next != evidence_.end() && (*next)->slice == slice; ++next) {
      const Observation* observation = *next;
      const std::size_t place = piece_.place(observation->node);
      const std::size_t slot = model.slot[place];
      const std::vector<std::size_t>& domain = model.domains[model.current[place]];
      made_[slot].resize(domain.size());
      for (std::size_t i = 0; i < domain.size(); ++i)
        made_[slot][i] = tables[slot][i] * Number(observation->likelihood[domain[i]]);
      tables[slot] = made_[slot].data();
    }
    return tables;
  }

 private:
  static std::size_t size_of(const SliceModel& model, const Factor& factor) {
    return static_cast<std::size_t>(table_size(factor.scope, model.graph.cardinalities));
  }

  static const Conditional* forced_in(const Node& node, std::size_t slice) {
    if (node.forced.empty()) return nullptr;
    const Conditional& holding = node.at(slice);
    return &holding == &node.conditionals[node.conditional_index(slice)] ? nullptr : &holding;
  }

  /// The forced distribution in every row. Any helpers before this factor still sum to 1.
  const Number* repeated(const SliceModel& model, std::size_t f, const Conditional& forced) {
    const Factor& factor = model.graph.factors[f];
    const std::vector<double>& distribution = *std::get<ProbabilityTable>(forced.rule).entries;
    const std::vector<std::size_t>& domain = model.domains[factor.scope.back()];
    made_[f].resize(size_of(model, factor));
    for (std::size_t i = 0; i < made_[f].size(); ++i) made_[f][i] = distribution[domain[i % domain.size()]];
    return made_[f].data();
  }

  const Number* gathered(std::size_t f, const std::vector<double>& rows,
                         const std::vector<std::uint32_t>& entries) {
    made_[f].resize(entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) made_[f][i] = rows[entries[i]];
    return made_[f].data();
  }

  const Network& network_;
  const SlicedPiece& piece_;
  const std::vector<const Observation*>& evidence_;
  std::vector<std::unique_ptr<NumberTables<Number>>> constant_;  ///< by phase
  std::vector<std::vector<const Number*>> usual_;                ///< by phase: those, and ones in the slots
  std::vector<Number> ones_;
  std::vector<std::vector<Number>> made_;  ///< by factor
};

}  // namespace natech::engine
