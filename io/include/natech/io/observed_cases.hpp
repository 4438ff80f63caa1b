#pragma once

#include <span>
#include <variant>

#include "natech/engine/compiled_network.hpp"
#include "natech/io/network_file.hpp"

/// Cases to predict from. Unlike cases to learn from, they hold only the nodes that they show.
namespace natech::io {

struct ObservedCases {
  std::vector<engine::NodeInSlice> columns;
  std::size_t rows = 0;
  std::vector<std::uint16_t> states;  ///< as in `engine::ObservedRows`
  std::vector<std::size_t> lines;     ///< of each case, if it is from a file
};

/// From CSV, by the rules of `read_cases`.
[[nodiscard]] ObservedCases read_observed_cases(Reading& reading, const std::shared_ptr<const Source>& source,
                                                const engine::Network& network);

/// `X` or `X(3)`, given to `option`. A slice that is left out is the last.
[[nodiscard]] engine::NodeInSlice read_node_reference(const models::Variant& variant, std::string_view option,
                                                      const std::string& text);

/// A table that another program holds in memory, column by column.
struct Frame {
  struct Column {
    /// For each row, the index of a label, or a number. A negative index and NaN are blanks.
    std::variant<std::span<const std::int8_t>, std::span<const std::int32_t>, std::span<const double>> cells;
    std::vector<std::string> labels;
    bool booleans = false;  ///< the labels yes and no then also stand for states called true and false
  };

  std::string name;  ///< for messages
  std::vector<std::string> headings;
  std::size_t rows = 0;
  /// Called only for the columns that name a node. Their cells must stay until reading is over.
  std::function<Column(std::size_t)> column;
};

/// Headings and cells mean what they mean in CSV. Each row is a case.
[[nodiscard]] ObservedCases read_observed_cases(Reading& reading, const Frame& frame,
                                                const engine::Network& network);

}  // namespace natech::io
