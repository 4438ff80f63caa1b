#pragma once

#include <map>

#include "exchange/tokens.hpp"
#include "natech/io/reading.hpp"
#include "natech/models/network/checks.hpp"

namespace natech::io::exchange {

/// Gathers a network under the file's own names, with the checks that all formats share.
class Builder {
 public:
  Builder(Reading& reading, const SourcePointer& source)
      : reading_(reading), source_(source), rows_(reading) {}

  /// Nodes come in the file's order. `true_names` is the value of the property `natech_names`, if any.
  engine::NodeId add_node(const Word& name, std::vector<std::string> states,
                          std::string_view true_names = {});
  [[nodiscard]] engine::NodeId find(const Word& name) const;
  [[nodiscard]] std::vector<engine::Parent> parents(const std::vector<Word>& names,
                                                    std::size_t lag = 0) const;
  [[nodiscard]] std::size_t state(engine::NodeId node, const Word& name) const;
  [[nodiscard]] engine::Node& node(engine::NodeId id) { return network_.nodes[id]; }
  [[nodiscard]] engine::Network& network() { return network_; }

  /// The entries of a new table. Throws above the limits, and for a node's second table without lags.
  std::size_t begin_table(engine::NodeId node, const std::vector<engine::Parent>& parents, Place place);
  /// Throws unless a list of `what` has the length that node and parents call for.
  void check_count(engine::NodeId node, std::string_view what, std::size_t found, std::size_t needed,
                   Place place) const;
  /// Rescales a row that is rounded, and throws for one that is wrong. `given()` describes it.
  template <class Given>
  void check_row(engine::NodeId node, std::span<double> row, Place place, const Given& given) {
    if (!rows_.accept(row, [&] { return place.position(); })) {
      models::RowChecker::refuse(row, place.position(), network_.nodes[node].name, given());
    }
  }
  void check_rows(engine::NodeId node, const std::vector<engine::Parent>& parents, std::span<double> entries,
                  Place place);
  /// A node's tables come in the order of rising lags.
  void add_table(engine::NodeId node, std::vector<engine::Parent> parents, std::vector<double> entries);

  [[nodiscard]] engine::Network finish();

 private:
  using Index = std::map<std::string, std::size_t, std::less<>>;
  struct Declaration {
    Position position;
    Index states;
    std::string true_names;
  };

  Position position_after_last(std::size_t offset);
  static void add_name(Index& index, std::string_view name, std::string_view kind, const Position& position);
  static Index index_states(const engine::Node& node, const Position& position);

  Reading& reading_;
  const SourcePointer& source_;
  models::RowChecker rows_;
  engine::Network network_;
  Index ids_;
  std::vector<Declaration> declarations_;
  std::size_t last_offset_ = 0;
  double entries_ = 0;
};

}  // namespace natech::io::exchange
