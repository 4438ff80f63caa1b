#pragma once

#include "natech/io/network_file.hpp"
#include "yaml/fields.hpp"

namespace natech::io {

/// Fills in a variant's query. Each call overrides what earlier calls said of the same node and slice.
class QueryReader {
 public:
  /// Settles the number of slices; `origin` is blamed if a dynamic network has none.
  QueryReader(Reading& reading, models::Variant& variant, const Position& origin,
              const QueryOptions& options);
  /// For a variant whose slices are settled.
  QueryReader(Reading& reading, models::Variant& variant, std::shared_ptr<const Names> nodes,
              const QueryOptions& options);

  void read_evidence(const Value& map);
  void read_interventions(const Value& map);
  void read_options();

 private:
  Reading& reading_;
  const models::Variant& variant_;
  const engine::Network& network_;
  engine::Query& query_;
  const QueryOptions& options_;
  std::shared_ptr<const Names> nodes_;
  bool dynamic_;
};

}  // namespace natech::io
