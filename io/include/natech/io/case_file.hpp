#pragma once

#include "natech/io/document.hpp"
#include "natech/learn/cases.hpp"

namespace natech::io {

/// At least one case of `network`, from CSV. A dynamic network's are wide (`X(0)`, `X(1)` …) or long (with
/// the columns `sequence` and `slice`).
[[nodiscard]] learn::Cases read_cases(Reading& reading, const std::shared_ptr<const Source>& source,
                                      const engine::Network& network);

/// The places among a case's cells that at least one case fills, in rising order.
[[nodiscard]] std::vector<std::size_t> shown_cells(const learn::Cases& cases);

/// The edges that cut the numbers in the columns of `node`, a name, into `bins` equal shares.
[[nodiscard]] std::vector<double> read_quantiles(const std::shared_ptr<const Source>& source,
                                                 const Value& node, std::size_t bins);

}  // namespace natech::io
