#pragma once

#include "natech/engine/sampling.hpp"

namespace natech::io {

/// Writes cases of a network as CSV: a case a row, and a column for each target and slice.
class CaseWriter {
 public:
  CaseWriter(const engine::Network& network, const engine::Query& query);

  [[nodiscard]] const std::string& header() const { return header_; }
  [[nodiscard]] std::size_t columns() const { return columns_.size(); }
  void append_rows(const engine::CaseBatch& cases, std::string& text) const;

 private:
  struct Column {
    engine::NodeId node = 0;
    std::size_t place = 0;
  };

  std::string header_;
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> fields_;  ///< by node and state, each with its comma
};

}  // namespace natech::io
