#pragma once

#include <functional>

#include "natech/io/document.hpp"
#include "natech/models/resilience/network_study.hpp"

namespace natech::io {

/// What the command line asks of a network, as typed. It overrides what the file says of the same node.
struct QueryOptions {
  std::vector<std::string> evidence;       ///< `X=yes`, `X(3)=yes`, `X=[0.8,0.2]`, `h=0.5`
  std::vector<std::string> interventions;  ///< `X=yes`
  std::vector<std::string> targets;        ///< none means all nodes
  std::size_t slices = 0;
  bool slices_needed = true;  ///< whether a dynamic network without a number of slices is an error
  bool filter = false;
  bool mpe = false;
  /// For learning from data: a node may then have no table, and its `entries` are null. So are those of a
  /// node with a `distribution` or a `when`.
  bool tables_optional = false;
  /// Gives the edges for `bins: {quantiles: N}` on a node without a distribution, from the data.
  std::function<std::vector<double>(const Value& node, std::size_t bins)> data_quantiles;
};

/// A network file with its evidence, configurations and losses. Throws with all the errors that it finds.
[[nodiscard]] models::NetworkStudy read_network(Reading& reading, const Value& root,
                                                const QueryOptions& options);

/// The same for a network from another format, whose file is at `origin`.
[[nodiscard]] models::NetworkStudy study_of(Reading& reading, engine::Network network, const Position& origin,
                                            const QueryOptions& options);

class Names;

/// Reads the options of many calls for one network, and gathers the names of its nodes only once.
class QueryOptionReader {
 public:
  explicit QueryOptionReader(const engine::Network& network);

  /// Adds the options to the variant's query, whose slices are settled. Errors are kept in `reading`.
  void read(Reading& reading, const QueryOptions& options, models::Variant& variant) const;

 private:
  std::shared_ptr<const Names> nodes_;
};

/// `X`, `X(3)` or `X(30 min)`, given to `option`.
struct NodeReference {
  engine::NodeId node = 0;
  std::optional<std::size_t> slice;
};
[[nodiscard]] NodeReference read_reference(const models::Variant& variant, std::string_view option,
                                           const std::string& text);

/// `X=yes` or `X(3)=yes`, given to `option`. A slice that is left out is the last.
struct StateReference {
  engine::NodeId node = 0;
  std::size_t slice = 0;
  std::size_t state = 0;
};
[[nodiscard]] StateReference read_state_reference(const models::Variant& variant, std::string_view option,
                                                  const std::string& text);
/// The same for each member of a group and each slice of a range. Without `=state` it gives the true one of
/// two states, and each of more.
[[nodiscard]] std::vector<StateReference> read_state_references(const models::Variant& variant,
                                                                std::string_view option,
                                                                const std::string& text);

/// A spec that holds the variant's `expected`, `loss` and `losses` as text. An unrolled network has another
/// formula in each slice, so this is then the variant's own spec.
[[nodiscard]] std::shared_ptr<const models::spec::Network> written_results(const models::Variant& variant);

/// YAML that reads back as the same study. Every number keeps all its bits.
[[nodiscard]] std::string write_network(const models::NetworkStudy& study,
                                        const engine::OptionNames& names = engine::kPlainOptionNames);

}  // namespace natech::io
