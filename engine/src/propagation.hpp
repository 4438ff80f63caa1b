#pragma once

#include "contraction.hpp"
#include "natech/engine/exact.hpp"
#include "wide.hpp"

namespace natech::engine {

/// What becomes of the messages up when the messages down are computed.
enum class Messages {
  kOverwritten,  ///< which halves the memory
  kKept,         ///< so that a later round redoes only what its changed tables require
};

/// Message passing on a junction tree. Only messages are stored: each clique's product is formed again on
/// the way down, where a child's message is divided out (Jensen, Lauritzen and Olesen 1990).
/// One object serves any number of rounds, each a `collect` and then at most one of the other calls.
template <class Number>
class Propagation {
 public:
  using Table = std::vector<Number>;
  struct Marginals {
    std::vector<Table> variables;
    std::vector<Table> factors;
  };

  explicit Propagation(const JunctionTree& tree, Messages messages = Messages::kOverwritten);

  /// Passes messages to the roots and returns the sum, or the maximum, of the product of `tables`, which
  /// are laid out as the tree's scopes and must outlive the round.
  Wide collect(std::vector<const Number*> tables, Reduction reduction);
  /// Normalised marginals or max-marginals, if the total is not zero. Visits only the branches with some.
  Marginals distribute(const Wanted& wanted);
  /// The states of all variables at the maximum, after a maximum that is not zero.
  std::vector<std::size_t> trace_back();

  /// Chooses the marginals of `redistribute`. `wanted` must outlive their use.
  void want(const Wanted& wanted);
  /// Gives a factor new numbers, and outdates the messages from its clique to the root.
  void replace(std::size_t factor, const Number* table);
  /// As `collect`, for the outdated messages alone.
  Wide recollect();
  /// As `distribute`, for those parts of the forest alone in which a message has changed.
  Marginals& redistribute();

 private:
  /// The wanted marginals that one clique gives.
  struct Readout {
    std::vector<TableView<Number>> from_clique;
    std::vector<TableView<Number>> from_separator;
    bool visit = false;    ///< its product must be formed on the way down
    bool receive = false;  ///< its separator's marginal is needed
  };
  struct CliqueState {
    Table up;          ///< over the separator; unless messages are kept, the message down replaces it
    Table down;        ///< if messages are kept
    Number scale = 1;  ///< the power of two by which `up` was multiplied
    bool up_outdated = true;
    bool down_outdated = true;
  };

  void gather_inputs(std::size_t clique);
  /// Shows the progress of a large tree, whose way down takes about twice as long as the way up.
  void count_work(std::size_t clique, double thirds);
  void pass_up(std::size_t clique);
  void pass_down(std::size_t clique);
  /// The place of the message down to a clique, filled with its message up.
  Table& start_down(std::size_t clique);
  /// Contracts `inputs_` over `scope` onto `outputs_`, which start with the `marginals`.
  void read_out(std::span<const VariableId> scope, const std::vector<TableView<Number>>& marginals);

  const JunctionTree& tree_;
  bool keep_;
  std::vector<const Number*> tables_;
  std::vector<std::size_t> factor_home_;
  double done_ = 0;
  Reduction reduction_ = Reduction::kSum;
  std::vector<CliqueState> states_;
  std::vector<Readout> readouts_;
  Marginals marginals_;
  Table beliefs_;  ///< of one clique's separators to its children
  std::vector<TableView<const Number>> inputs_;
  std::vector<TableView<Number>> outputs_;
};

/// Brings a message's largest entry near 1, exactly, and returns the factor.
double rescale(std::span<double> message);
inline Wide rescale(std::span<Wide> /*message*/) {
  return 1;
}

/// The factors' values as `Number`s; doubles are used in place.
template <class Number>
class NumberTables {
 public:
  explicit NumberTables(const std::vector<Factor>& factors) {
    for (const Factor& factor : factors) {
      if constexpr (std::is_same_v<Number, double>) {
        pointers_.push_back(factor.values->data());
      } else {
        pointers_.push_back(copies_.emplace_back(converted<Number>(*factor.values)).data());
      }
    }
  }
  NumberTables(const NumberTables&) = delete;
  NumberTables& operator=(const NumberTables&) = delete;

  [[nodiscard]] const std::vector<const Number*>& pointers() const { return pointers_; }

 private:
  std::vector<std::vector<Number>> copies_;
  std::vector<const Number*> pointers_;
};

}  // namespace natech::engine
