#pragma once

#include <cstdint>
#include <limits>

#include "natech/base/error.hpp"
#include "natech/engine/network.hpp"

namespace natech::learn {

using State = std::uint16_t;
inline constexpr State kBlank = std::numeric_limits<State>::max();

/// Observations of a network. A case has a row for each of its slices, and a row has a cell for each node.
struct Cases {
  std::size_t width = 0;
  std::vector<State> cells;
  std::vector<std::size_t> starts{0};  ///< the first row of each case, then the number of rows
  std::vector<std::size_t> lines;      ///< of each row in its file

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t slices(std::size_t c) const { return starts[c + 1] - starts[c]; }
  [[nodiscard]] std::span<const State> operator[](std::size_t c) const {
    return {cells.data() + starts[c] * width, slices(c) * width};
  }
  [[nodiscard]] std::size_t most_slices() const;
  /// Adds a case of blanks, and returns its cells.
  std::span<State> add(std::size_t slices, std::size_t line);
  [[nodiscard]] Cases subset(const std::vector<std::size_t>& chosen) const;
};

/// Where a node is among a case's cells. A static node is in the first row only.
[[nodiscard]] inline std::size_t cell_of(const engine::Network& network, engine::NodeId node,
                                         std::size_t slice) {
  return (network.nodes[node].is_static ? 0 : slice * network.nodes.size()) + node;
}

/// A case that no learned table could make possible.
class ImpossibleCase : public InputError {
 public:
  ImpossibleCase(const std::string& message, std::size_t at_line) : InputError(message), line(at_line) {}

  std::size_t line;
};

}  // namespace natech::learn
