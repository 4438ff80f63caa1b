#pragma once

#include "yaml/parameters.hpp"

namespace natech::io {

/// Reads the probabilities of nodes. In a plant they may be uncertain: it then gives their means, and lists
/// where they stand.
class ProbabilityReader {
 public:
  explicit ProbabilityReader(ParameterReader* plant = nullptr) : plant_(plant) {}

  [[nodiscard]] bool takes_as_uncertain(const Value& value) const {
    return plant_ && is_uncertain_input(value);
  }

  void start_node(engine::NodeId node) {
    node_ = node;
    finish_row();
  }
  /// `place` is as in `UncertainProbability`.
  double read(const Value& value, const Number& type, std::size_t place) {
    if (!takes_as_uncertain(value)) return type(value);
    uncertain.push_back({.node = node_, .place = place, .number = plant_->read(value, type)});
    return plant_->parameters[uncertain.back().number.index].value;
  }
  /// The one number that stands for a row of two.
  double read_lone(const Value& value, const Number& type, std::size_t state) {
    const double probability = read(value, type, state);
    if (takes_as_uncertain(value)) uncertain.back().lone = true;
    return probability;
  }
  /// The probabilities since the last `finish_row` fill this row of the node's table.
  void add_row(std::size_t row) {
    for (std::size_t i = finished_; i < uncertain.size(); ++i) uncertain[i].rows.push_back(row);
  }
  void finish_row() { finished_ = uncertain.size(); }

  std::vector<spec::UncertainProbability> uncertain;

 private:
  ParameterReader* plant_;
  engine::NodeId node_ = 0;
  std::size_t finished_ = 0;
};

}  // namespace natech::io
