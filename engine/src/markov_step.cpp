#include "markov_step.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <boost/container_hash/hash.hpp>
#include <cmath>
#include <limits>
#include <tuple>
#include <unordered_map>
#include <vector>

namespace natech::engine {
namespace {

using Matrix = Eigen::MatrixXd;

/// Rounding errors in the sum of a row would double with each squaring.
void normalise_rows(Matrix& matrix) {
  const Eigen::VectorXd sums = matrix.rowwise().sum();
  matrix.array().colwise() /= sums.array();
}

/// Uniformisation with scaling and squaring: exp(Q) = (e^−λ · exp(Q / 2^s + λ I))^(2^s), where λ is the
/// largest rate of leaving a state, over 2^s. No term is negative, so nothing cancels. A Padé approximant is
/// accurate only relative to the largest entry.
Matrix transition_matrix(std::span<const Jump> jumps, Eigen::Index states) {
  const auto index = [](std::size_t state) { return static_cast<Eigen::Index>(state); };
  Eigen::VectorXd leaving = Eigen::VectorXd::Zero(states);
  for (const Jump& jump : jumps) leaving[index(jump.from)] += jump.hazard;
  const int squarings = leaving.maxCoeff() > 1 ? std::ilogb(leaving.maxCoeff()) + 1 : 0;
  const double scale = std::ldexp(1.0, -squarings);
  const Eigen::VectorXd staying = (leaving.maxCoeff() - leaving.array()) * scale;

  Matrix sum = Matrix::Identity(states, states);
  Matrix term = sum;
  Matrix next(states, states);
  for (int k = 1; (term.array() > std::numeric_limits<double>::epsilon() * sum.array()).any(); ++k) {
    next.noalias() = term * staying.asDiagonal();
    for (const Jump& jump : jumps)
      next.col(index(jump.to)) += term.col(index(jump.from)) * (jump.hazard * scale);
    term = next / k;
    sum += term;
  }
  normalise_rows(sum);  // in place of the factor e^−λ
  for (int i = 0; i < squarings; ++i) {
    // Eigen's blocked product would choose its order of summation by the processor's caches.
    next.setZero();
    for (Eigen::Index to = 0; to < states; ++to) {
      for (Eigen::Index via = 0; via < states; ++via) next.col(to) += sum.col(via) * sum(via, to);
    }
    sum.swap(next);
    normalise_rows(sum);
  }
  return sum;
}

class MatrixCache {
 public:
  const Matrix& matrix(std::span<const Jump> jumps, std::size_t states) {
    constexpr std::size_t kMostBytes = std::size_t{8} << 20U;
    constexpr std::size_t kBytesOfEmptyEntry = 128;
    std::size_t key = states;
    for (const Jump& jump : jumps) boost::hash_combine(key, std::tie(jump.from, jump.to, jump.hazard));
    const auto size = static_cast<Eigen::Index>(states);
    if (const auto held = entries_.find(key); held != entries_.end() && held->second.matrix.rows() == size &&
                                              std::ranges::equal(held->second.jumps, jumps)) {
      return held->second.matrix;
    }
    if (bytes_ > kMostBytes) *this = {};
    bytes_ += kBytesOfEmptyEntry + jumps.size_bytes() + states * states * sizeof(double);
    return (entries_[key] = {{jumps.begin(), jumps.end()}, transition_matrix(jumps, size)}).matrix;
  }

 private:
  struct Entry {
    std::vector<Jump> jumps;
    Matrix matrix;
  };

  std::unordered_map<std::size_t, Entry> entries_;
  std::size_t bytes_ = 0;
};

void two_state_step(std::span<const Jump> jumps, std::size_t from, std::span<double> row) {
  std::array<double, 2> leaving{};
  for (const Jump& jump : jumps) leaving[jump.from] += jump.hazard;
  const double total = leaving[0] + leaving[1];
  const double away = leaving[from] / total;
  row[from] = std::min(1.0, leaving[1 - from] / total + away * std::exp(-total));
  row[1 - from] = -away * std::expm1(-total);
}

}  // namespace

void markov_step(std::span<const Jump> jumps, std::size_t from, std::span<double> row) {
  if (std::ranges::none_of(jumps, [&](const Jump& jump) { return jump.from == from && jump.hazard > 0; })) {
    std::ranges::fill(row, 0);
    row[from] = 1;
  } else if (row.size() == 2) {
    two_state_step(jumps, from, row);
  } else {
    thread_local MatrixCache cache;
    const Matrix& matrix = cache.matrix(jumps, row.size());
    Eigen::RowVectorXd::Map(row.data(), matrix.cols()) = matrix.row(static_cast<Eigen::Index>(from));
  }
}

}  // namespace natech::engine
