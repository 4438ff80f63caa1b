#pragma once

#include <map>

#include "probe.hpp"

namespace natech::engine {

/// A summary reads several pieces of a dynamic network within one slice, and neither the future nor the
/// evidence depends on it, as with "three of the pumps are down". It is a node or a probe. The pieces stay
/// independent, so they are solved first, each with its own small interface. The summaries then follow in
/// each slice, from the pieces' beliefs there. This points into its arguments.
class Summaries {
 public:
  Summaries(const Network& network, const Query& query, const Probes& probes);

  /// There are summaries, and they read few enough nodes of each piece.
  [[nodiscard]] bool are_separable() const;
  /// As `infer_dynamic`.
  [[nodiscard]] Posterior solve(const Settings& settings) const;

 private:
  static constexpr std::size_t kSummary = ~std::size_t{0};

  /// The piece that has all these nodes, or else `kSummary`.
  [[nodiscard]] std::size_t piece_of(const std::vector<Parent>& reads) const;
  void note_reads(const std::vector<Parent>& reads);
  /// The summaries under one new root for each piece, whose state is the joint state of what they read there.
  [[nodiscard]] Network upper_network() const;

  const Network& network_;
  const Query& query_;
  const Probes& probes_;
  std::vector<std::size_t> piece_;                      ///< by node
  std::map<std::size_t, std::vector<Parent>> outputs_;  ///< by piece: what summaries read of it
};

}  // namespace natech::engine
