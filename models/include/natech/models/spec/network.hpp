#pragma once

#include <variant>

#include "natech/formula/expression.hpp"
#include "natech/learn/distribution_form.hpp"
#include "natech/learn/estimation.hpp"
#include "natech/models/spec/parameters.hpp"

/// What a network file says, as plain values. Its groups are not expanded, and its names are not resolved.
/// `compile_network` does both.
namespace natech::models::spec {

/// A probability, a rate or any other number. A `Number` is one that is uncertain.
struct Scalar {
  std::variant<double, formula::Expression, Number> value;
  Position position;
};

struct Definition {
  Name name;
  Scalar amount;
};

/// A node where a file lists it: `X`, or `X(t-1)`.
using ParentName = Name;

/// A distribution over a node's states.
struct Row {
  enum class Form { kTrueState, kList, kByState };

  Form form = Form::kTrueState;
  std::vector<Scalar> amounts;
  std::vector<Name> states;  ///< of the amounts, if they are by state
  Position position;
};

/// The states that some parents may have.
struct Given {
  std::vector<ParentName> parents;  ///< empty if the states are by position
  std::vector<std::vector<Name>> states;
  bool by_position = false;
  Position position;
};

struct Table {
  struct Line {
    std::optional<Given> given;
    std::optional<formula::Expression> when;
    Row row;
    Position position;
  };
  std::vector<Line> lines;
};

struct NoisyOr {
  std::vector<Definition> links;  ///< by cause
  Scalar leak;
};

struct NoisyMax {
  struct Cause {
    ParentName parent;
    std::vector<std::pair<Name, Row>> effects;  ///< by the cause's state
  };
  std::vector<Cause> causes;
  std::optional<Row> leak;
};

struct Rates {
  struct Transition {
    Name from;
    Name to;
    Scalar rate;
  };
  std::vector<Transition> transitions;
};

struct Condition {
  formula::Expression formula;
};

struct StateNumber {
  Scalar number;
};

/// A continuous input.
struct Sampled {
  learn::DistributionForm form;
  std::vector<std::pair<Scalar, Range>>
      numbers;  ///< for those of the form, each with the values that it may take
};

/// The table is to be learned from data.
struct NoRule {};

struct Rule {
  /// A `Name` is a state that holds for certain.
  std::variant<NoRule, Row, Table, engine::Gate, NoisyOr, NoisyMax, Rates, Condition, StateNumber, Name,
               Sampled>
      form;
  std::optional<std::vector<ParentName>> parents;
  std::optional<std::vector<Given>> few_cases;
  Position position;       ///< of the node, or of its `initial`
  Position form_position;  ///< of the table, the gate and so on
  Position parents_position;
  Position few_cases_position;
};

struct Node {
  struct StateRange {
    formula::Expression first;
    formula::Expression last;
  };

  Name name;
  std::variant<std::vector<std::string>, StateRange> states;  ///< no names if the file gives none
  std::vector<Scalar> values;
  std::optional<Name> true_state;
  std::vector<double> bins;
  std::size_t quantiles = 0;  ///< the number of equally likely bins of a distribution, if that is asked for
  bool is_static = false;
  std::vector<Rule> rules;  ///< the usual one, then its `initial`, then the `initial` of that
  Position states_position;
};

/// A possible accident, for the risk to people.
struct Outcome {
  Name name;
  formula::Expression when;
  std::vector<Scalar> place;
};

/// What a file as a whole and a group both have.
struct Part {
  std::vector<Definition> formulas;
  std::vector<Node> nodes;
  std::vector<Outcome> outcomes;
};

struct Member {
  Name name;
  std::vector<Definition> numbers;
};

struct Link {
  struct Arc {
    std::uint32_t from = 0;  ///< members are numbered through all groups, in order
    std::uint32_t to = 0;
    Scalar weight;
  };
  Name name;
  std::vector<Arc> arcs;
};

struct Group : Part {
  Name name;
  std::vector<Definition> defaults;
  std::vector<Member> members;
  std::vector<Link> links;
};

struct NetworkResilience {
  struct StateLosses {
    Name node;
    std::vector<Definition> by_state;
  };

  std::optional<double> step;  ///< min; only without `time`
  Scalar total_value;
  std::optional<Scalar> loss;
  std::vector<StateLosses> losses;
  Position position;
};

/// How the tables of limit states are counted, and validated.
struct LimitStateSampling {
  std::size_t samples = 0;
  std::uint64_t seed = 0;
  learn::Prior prior;
  std::optional<Position> validate;  ///< if it is asked for
  std::size_t validation_samples = 0;
  std::optional<std::vector<Name>> targets;
};

struct Network : Part {
  std::optional<engine::TimeAxis> time;
  std::size_t slices = 0;  ///< 0 if the file does not say
  Position slices_position;
  std::vector<Definition> constants;
  std::vector<Group> groups;
  std::vector<Definition> expected;
  std::optional<NetworkResilience> resilience;
  LimitStateSampling sampling;

  /// The uncertain constants, each with its mean as its value. Times and rates are in the file's unit.
  std::vector<Parameter> parameters;
  std::vector<UncertainInput> inputs;
  std::size_t uncertainty_draws = 500;

  /// Constants and members' numbers that a `set` added to the file. One that nothing reads is a misspelling.
  std::vector<Name> added;
  Position position;
};

}  // namespace natech::models::spec
