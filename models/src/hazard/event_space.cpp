#include "hazard/event_space.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numbers>

#include "natech/engine/parallel.hpp"

namespace natech::models {
namespace {

/// These bound the work of an integral: the pieces that it starts with, and those that it may be refined to.
constexpr std::size_t kMostBreaks = 400;
constexpr std::size_t kMostPieces = 900;
/// A value below this is not refined for its own sake.
constexpr double kSmallest = 1e-32;

void add_scaled(std::vector<double>& sum, const std::vector<double>& values, double weight) {
  sum.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) sum[i] += weight * values[i];
}

}  // namespace

struct EventSpace::Piece {
  double start = 0;
  double end = 0;
  std::vector<double> values;
  std::vector<double> errors;  ///< Kronrod's sum less Gauss's
  std::vector<Node> nodes;
};

EventSpace::EventSpace(const Hazard& hazard, const std::vector<const HazardCurve*>& curves,
                       const std::vector<double>& landmarks)
    : hazard_(&hazard) {
  hazard.sources ? span_sources(landmarks) : span_curves(curves, landmarks);
  order_breaks();
}

EventSpace::EventSpace(const std::vector<double>& landmarks) {
  constexpr double kFarthest = 12;  // the tails beyond hold under 1e-32
  for (int third = -3; third <= 3; ++third) breaks_.push_back(kFarthest * third / 3);
  for (const double landmark : landmarks) breaks_.push_back(std::clamp(landmark, -kFarthest, kFarthest));
  order_breaks();
}

void EventSpace::order_breaks() {
  std::sort(breaks_.begin(), breaks_.end());
  breaks_.erase(std::unique(breaks_.begin(), breaks_.end()), breaks_.end());
  if (breaks_.size() <= kMostBreaks) return;
  // With so many units each kink is slight, and refinement finds those that matter.
  std::vector<double> thinned;
  for (std::size_t i = 0; i < kMostBreaks; ++i)
    thinned.push_back(breaks_[i * (breaks_.size() - 1) / (kMostBreaks - 1)]);
  breaks_ = std::move(thinned);
}

void EventSpace::span_curves(const std::vector<const HazardCurve*>& curves,
                             const std::vector<double>& landmarks) {
  const double total = *hazard_->frequency;
  double rarest = total;
  breaks_.push_back(std::log(total));
  for (const HazardCurve* curve : curves) {
    if (curve->rates.empty()) continue;
    rarest = std::min(rarest, curve->rates.back());
    for (std::size_t i = 0; i < curve->rates.size(); ++i) {
      breaks_.push_back(std::log(curve->rates[i]));
      if (hazard_->by_levels && i > 0)
        breaks_.push_back(std::log((curve->rates[i - 1] + curve->rates[i]) / 2));
    }
    for (const double landmark : landmarks) breaks_.push_back(std::log(curve->rate(landmark)));
  }
  atoms_.push_back({std::log(rarest) - 1, rarest / total});
}

void EventSpace::span_sources(const std::vector<double>& landmarks) {
  const auto& [sources, scatter] = *hazard_->sources;
  constexpr double kFarthest = 13;          // standard deviations; the tail beyond holds under 1e-38
  constexpr double kMostFirstPieces = 1e5;  // This bounds the memory for a tiny scatter.
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const SourceModel::Source& source : sources) {
    if (scatter == 0) atoms_.push_back({std::log(source.median), source.rate / *hazard_->frequency});
    low = std::min(low, std::log(source.median) - kFarthest * scatter);
    high = std::max(high, std::log(source.median) + kFarthest * scatter);
  }
  if (scatter == 0) return;
  const auto pieces = static_cast<int>(std::min(kMostFirstPieces, (high - low) / (2 * scatter)));
  for (int i = 0; i <= pieces; ++i) breaks_.push_back(std::lerp(low, high, static_cast<double>(i) / pieces));
  for (const double landmark : landmarks) {
    if (landmark > 0) breaks_.push_back(std::clamp(std::log(landmark), low, high));
  }
}

std::optional<double> EventSpace::intensity(const HazardCurve* curve, double place) const {
  if (hazard_->sources) return std::exp(place);
  return hazard_->by_levels ? curve->level(std::exp(place)) : curve->intensity(std::exp(place));
}

double EventSpace::density(double place) const {
  if (!hazard_) return std::exp(-place * place / 2) / std::sqrt(2 * std::numbers::pi);
  if (!hazard_->sources) return std::exp(place) / *hazard_->frequency;
  const auto& [sources, scatter] = *hazard_->sources;
  double sum = 0;
  for (const SourceModel::Source& source : sources) {
    const double z = (place - std::log(source.median)) / scatter;
    sum += source.rate * std::exp(-z * z / 2);
  }
  return sum / (scatter * std::sqrt(2 * std::numbers::pi) * *hazard_->frequency);
}

void EventSpace::integrate(Piece& piece, const Integrand& integrand) const {
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, 15>;
  using Gauss = boost::math::quadrature::gauss<double, 7>;  // whose nodes are Kronrod's even ones
  const double half = (piece.end - piece.start) / 2;
  for (int k = -7; k <= 7; ++k) {
    const auto index = static_cast<std::size_t>(std::abs(k));
    const double place = piece.start + half + std::copysign(half * Kronrod::abscissa()[index], k);
    const double mass = half * density(place);
    const std::vector<double> values = integrand(place);
    piece.nodes.push_back({place, mass * Kronrod::weights()[index]});
    add_scaled(piece.values, values, piece.nodes.back().probability);
    add_scaled(piece.errors, values,
               piece.nodes.back().probability - (index % 2 == 0 ? mass * Gauss::weights()[index / 2] : 0));
  }
}

EventSpace::Integral EventSpace::average(const Integrand& integrand, double tolerance) const {
  Integral atoms{.nodes = atoms_};
  for (const Node& atom : atoms_) add_scaled(atoms.values, integrand(atom.place), atom.probability);
  std::vector<Piece> pieces;
  for (std::size_t i = 1; i < breaks_.size(); ++i) pieces.push_back({breaks_[i - 1], breaks_[i]});
  for (;;) {
    engine::parallel_for(pieces.size(), [&](std::size_t p) {
      if (pieces[p].nodes.empty()) integrate(pieces[p], integrand);
    });
    Integral result = atoms;
    for (const Piece& piece : pieces) {
      add_scaled(result.values, piece.values, 1);
      result.nodes.insert(result.nodes.end(), piece.nodes.begin(), piece.nodes.end());
    }
    std::vector<double> errors(result.values.size());
    std::vector<Piece> refined;
    for (Piece& piece : pieces) {
      double worst = 0;
      for (std::size_t i = 0; i < errors.size(); ++i) {
        const double error = std::abs(piece.errors[i]) / std::max(result.values[i], kSmallest);
        errors[i] += error;
        worst = std::max(worst, error);
      }
      const double middle = (piece.start + piece.end) / 2;
      if (worst > tolerance) refined.insert(refined.end(), {{piece.start, middle}, {middle, piece.end}});
      if (worst <= tolerance) refined.push_back(std::move(piece));
    }
    result.error = *std::max_element(errors.begin(), errors.end());
    if (refined.size() == pieces.size() || refined.size() > kMostPieces) return result;
    pieces = std::move(refined);
  }
}

}  // namespace natech::models
