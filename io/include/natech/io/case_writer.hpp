#pragma once

#include "natech/engine/inference.hpp"

namespace natech::io {

/// Writes cases of a network as CSV: a case a row, and a column for each target and slice.
class CaseWriter {
 public:
  CaseWriter(const engine::Network& network, const engine::Query& query);

  [[nodiscard]] const std::string& header() const { return header_; }
  [[nodiscard]] std::size_t columns() const { return columns_.size(); }
  /// `states` has the state of node n in slice t at t · nodes + n.
  void append_row(const std::vector<std::size_t>& states, std::string& text) const;

 private:
  struct Column {
    engine::NodeId node = 0;
    std::size_t place = 0;  ///< among the states
  };

  std::string header_;
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> fields_;  ///< by node and state, each with its comma
};

}  // namespace natech::io
