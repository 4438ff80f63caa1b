#pragma once

#include "natech/io/results.hpp"

namespace natech::io {

/// The probabilities of a node's states in each of many cases.
struct Prediction {
  std::string network;
  std::string target;  ///< `X`, or `X(3)`
  std::vector<std::string> states;
  std::vector<double> probabilities;  ///< case by case; NaNs for a case that is impossible
  std::vector<std::size_t> lines;     ///< of each case in its file; empty if the cases came from no file
};

[[nodiscard]] std::string prediction_csv(const Prediction& prediction);
[[nodiscard]] JsonDocument prediction_json(const Prediction& prediction, const Provenance& provenance);

}  // namespace natech::io
