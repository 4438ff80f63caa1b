#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

/// The typed interface, which <natech/natech.hpp> includes and docs/cpp.md describes. Whatever is wrong with
/// the input, or with a name that a result is asked for, throws `natech::BadInput`.
#pragma GCC visibility push(default)
namespace natech {

enum class Method {
  kExact,
  kSampled,
  kApproximate,  ///< only for a risk that has an `individual_error` in the JSON
};

struct Figure {
  double value = 0;
  double standard_error = 0;  ///< 0 unless it is sampled
  Method method = Method::kExact;
};

/// A Bayesian network that is built in code, in any order of its nodes. `Model` checks it as it does a file.
class Network {
 public:
  explicit Network(const std::string& name = "network");
  Network(const Network& other);
  Network& operator=(const Network& other);
  ~Network();

  /// `rows` has a row for each combination of the parents' states, in which the last parent changes fastest.
  /// A row has a probability for each of `states`.
  Network& add(const std::string& name, const std::vector<std::string>& states,
               const std::vector<std::string>& parents, const std::vector<std::vector<double>>& rows);

 private:
  friend class Model;
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// What one call observes, forces and changes. In a dynamic network, `X(3)` is the node X in slice 3, and
/// `X(3..5)`, `X(3..)` and `X(30 min)` name slices too. `tank.Fire` is that node of each member of a group.
class Query {
 public:
  Query();
  Query(const Query& other);
  Query& operator=(const Query& other);
  ~Query();

  Query& observe(const std::string& node, const std::string& state);
  /// A number, of a node with bins.
  Query& observe_value(const std::string& node, double value);
  /// How probable an observation is under each of the node's states.
  Query& observe_likelihood(const std::string& node, const std::vector<double>& likelihood);
  /// An intervention, which cuts the node from its parents.
  Query& force(const std::string& node, const std::string& state);
  /// The same with a probability for each of the node's states.
  Query& force_distribution(const std::string& node, const std::vector<double>& probabilities);
  /// Without any target, all nodes are given.
  Query& target(const std::string& node);
  /// Takes the network under one of its file's configurations.
  Query& configuration(const std::string& name);
  Query& slices(std::size_t count);

  /// Changes a value of a YAML file, as `--set` does. The text is YAML, such as "5 min" or "[1, 2]".
  Query& set(const std::string& path, const std::string& value);
  Query& set(const std::string& path, double value);

  /// `kExact` or `kSampled`. Without it, an answer is exact where that fits the memory.
  Query& method(Method method);
  Query& samples(std::size_t count);
  Query& seed(std::uint64_t seed);
  /// The most to use, or 0 for all cores. Results do not depend on it.
  Query& threads(std::size_t count);

 private:
  friend class Model;
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The answer to a query of a network.
class Posterior {
 public:
  /// The targets.
  [[nodiscard]] std::vector<std::string> nodes() const;
  [[nodiscard]] std::vector<std::string> states(const std::string& node) const;
  /// Of a node that does not change with time.
  [[nodiscard]] Figure probability(const std::string& node, const std::string& state) const;
  /// In each slice of a dynamic network.
  [[nodiscard]] std::vector<Figure> probabilities(const std::string& node, const std::string& state) const;
  /// One of the file's `expected`, in each slice or without time once. It is NaN before its lags exist.
  [[nodiscard]] std::vector<Figure> expected(const std::string& name) const;
  /// The natural logarithm of the probability of the evidence.
  [[nodiscard]] Figure log_evidence() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  friend class Model;
  struct Parts;
  explicit Posterior(std::shared_ptr<const Parts> parts) : parts_(std::move(parts)) {}
  std::shared_ptr<const Parts> parts_;
};

/// The main figures of a plant. Where its file has uncertain numbers, they are means over those.
class PlantResult {
 public:
  [[nodiscard]] std::vector<std::string> units() const;
  [[nodiscard]] std::vector<std::string> configurations() const;
  /// The probability that one event of the hazard damages the unit.
  [[nodiscard]] Figure damage(const std::string& unit) const;

  // These need a `resilience` section.

  /// In minutes.
  [[nodiscard]] std::vector<double> times() const;
  /// At each of `times()`.
  [[nodiscard]] std::vector<Figure> performance(const std::string& configuration) const;
  [[nodiscard]] Figure mean_performance(const std::string& configuration) const;
  /// The `area` under the resilience curve.
  [[nodiscard]] Figure resilience_area(const std::string& configuration) const;

  // These need a `risk` section, and are per year.

  [[nodiscard]] Figure individual_risk(const std::string& configuration, const std::string& point) const;
  [[nodiscard]] Figure potential_loss_of_life(const std::string& configuration) const;

  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  friend class Model;
  struct Parts;
  explicit PlantResult(std::shared_ptr<const Parts> parts) : parts_(std::move(parts)) {}
  std::shared_ptr<const Parts> parts_;
};

/// A plant or a network that has been read and checked. No call changes it, and several threads may call it
/// at once. Copies share what has been compiled.
class Model {
 public:
  /// Reads a file in any format, and the files that it names. Later edits of them have no effect.
  [[nodiscard]] static Model load(const std::string& path);
  explicit Model(const Network& network);

  /// Of a network.
  [[nodiscard]] Posterior infer(const Query& query = {}) const;
  /// Of a plant.
  [[nodiscard]] PlantResult run(const Query& query = {}) const;

 private:
  struct Parts;
  explicit Model(std::shared_ptr<Parts> parts) : parts_(std::move(parts)) {}
  std::shared_ptr<Parts> parts_;
};

}  // namespace natech
#pragma GCC visibility pop
