#pragma once

#include "natech/engine/sampling.hpp"
#include "sampled_expectation.hpp"

/// The distribution from which a network's samples are drawn: a defensive mixture (Hesterberg 1995). Each of
/// its parts forces some nodes into a state that is unlikely given their parents.
namespace natech::engine {

/// Smaller probabilities are left alone, and larger ratios rescaled, so that no product overflows.
inline constexpr double kTiniest = 1e-100;
/// The probability below which a target's state is sought out.
inline constexpr double kRareTarget = 0.01;

/// A state is unlikely if its probability is below this share of an even split: below 0.2 with two states.
inline constexpr double kUnlikelyShare = 0.4;

/// `states` is the length of the state's row, and `total` is its sum.
[[nodiscard]] inline bool is_unlikely(double probability, std::size_t states, double total = 1) {
  return probability * static_cast<double>(states) < kUnlikelyShare * total && probability > kTiniest * total;
}

/// What a part of the mixture is fitted to.
enum Aim : std::uint8_t { kEvidenceAim, kExpectationAim, kRareTargetAim, kAims };

/// How often a place had unlikely states to choose from, in the samples that matter to an aim.
struct PlaceCounts {
  double offered = 0;
  double taken = 0;
  double expected = 0;  ///< how often the network alone would have taken one
};

class Proposal {
 public:
  /// The parts of the mixture, by the places that they force. A blind part forces places at random, and so
  /// finds causes that are not yet known.
  enum Part : std::uint8_t {
    kPlain,           ///< forces nothing
    kFittedEvidence,  ///< the causes of the evidence that the trials found
    kFittedAndFewBlind,
    kFittedAndSomeBlind,
    kGuessedEvidence,  ///< the causes of the evidence that `likely_causes` expects
    kManyBlind,
    kExpectations,  ///< the causes of the evidence and of unusual values of the expectations
    kRareTargets,   ///< the causes of the evidence and of the rare states of the targets
    kParts
  };
  using ByPart = std::array<double, kParts>;

  /// It starts with equal shares, and a guess for each aim.
  Proposal(const Network& network, const Query& query, const std::vector<SampledExpectation>& expectations);

  /// One step of the cross-entropy method (Rubinstein 1997). `counts` are by place, from samples
  /// whose weights sum to 1 and are worth `effective` independent ones.
  void fit(Aim aim, const std::vector<PlaceCounts>& counts, double effective);
  /// Gives most samples to the plain part and to that of the evidence.
  void finish();

  [[nodiscard]] const ByPart& shares() const { return shares_; }
  /// For each part, the probability that it forces the place.
  [[nodiscard]] const ByPart& forcing(std::size_t place) const { return forcing_[place]; }

 private:
  void mix();

  ByPart shares_{};
  std::vector<double> even_;  ///< by place; sums to 1 over those that can have unlikely states
  std::array<std::vector<double>, kAims> guessed_;
  std::array<std::vector<double>, kAims> fitted_;
  std::vector<ByPart> forcing_;
};

/// For an unlikely state that could explain the evidence, this has its prior probability, summed over the
/// plain samples, and how often it was drawn.
struct CauseCounts {
  double prior = 0;
  double drawn = 0;
};

/// Draws the states of one batch after another from a proposal. Each thread has its own.
class ProposalChooser final : public StateChooser {
 public:
  explicit ProposalChooser(const Proposal& proposal) : proposal_(proposal) {}

  void start(std::span<Random> randoms) override;
  [[nodiscard]] std::size_t choose(std::size_t i, std::size_t place, std::span<const double> row,
                                   double total, Random& random) override;
  [[nodiscard]] double log_weight(std::size_t i) const override;

  /// If set, each case is added to these with its entry in `counted_weights`.
  std::vector<PlaceCounts>* counts = nullptr;
  std::span<const double> counted_weights;
  /// If set, the states of a place are counted in `causes`, from its entry on. `kUnwatched` leaves it out.
  const std::vector<std::uint32_t>* first_cause = nullptr;
  std::vector<CauseCounts> causes;
  static constexpr std::uint32_t kUnwatched = ~std::uint32_t{0};

 private:
  struct Course {
    std::size_t part = 0;
    Proposal::ByPart ratios{};  ///< of each part's probability of the states so far, to the network's
    double log_scale = 0;       ///< of the ratios
    double growth = 1;          ///< no ratio is larger
  };

  const Proposal& proposal_;
  std::vector<Course> courses_;  ///< by case
};

}  // namespace natech::engine
