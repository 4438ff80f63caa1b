#pragma once

#include <map>

#include "compiled/compiled_query.hpp"

namespace natech::engine {

/// The compiled queries of a network without lags. The one that was used longest ago is dropped first.
class QueryCache {
 public:
  /// Nothing if the query must be solved as `fresh`.
  [[nodiscard]] std::optional<Posterior> answer(const Network& network, const Query& query,
                                                const FreshQuery& fresh, Timings* timings);
  /// The network's tables, and perhaps its arcs, have changed.
  void outdate();
  void clear() { entries_.clear(); }

 private:
  struct Entry {
    std::unique_ptr<CompiledQuery> compiled;  ///< none if such queries are solved afresh
    double bytes = 0;
    double budget = 0;  ///< in bytes, under which it was prepared
    bool outdated = true;
    std::uint64_t last_use = 0;
  };

  void prepare(Entry& entry, const Network& network, const QueryShape& shape, const FreshQuery& fresh);
  /// Drops entries until those that are not in use take at most `bytes`.
  void make_room(double bytes);

  std::map<QueryShape, Entry> entries_;
  std::uint64_t uses_ = 0;
};

}  // namespace natech::engine
