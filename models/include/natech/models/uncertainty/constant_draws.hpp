#pragma once

#include "natech/models/sensitivity/constants.hpp"
#include "natech/models/uncertainty/draws.hpp"

namespace natech::models {

/// The values that the uncertain constants of a study take. Constants with one name are at the same quantile
/// in all variants.
class ConstantDraws {
 public:
  /// The study must have some. There are no more draws than it asks for, or than `most`.
  ConstantDraws(const NetworkStudy& study, std::uint64_t seed, std::size_t most = SIZE_MAX);

  [[nodiscard]] const Mixture& mixture() const { return draws_.mixture; }
  [[nodiscard]] std::size_t inputs() const { return inputs_.size(); }
  [[nodiscard]] formula::NamedValues values(const Variant& variant, std::size_t draw) const;
  /// The variant with those values. Its physics is simulated anew, unless `keep_tables` spares that.
  [[nodiscard]] Variant variant_in(const Variant& variant, std::size_t draw,
                                   const KeepTables& keep_tables) const;
  /// Throws an error that arose in a draw again, with the draw's values.
  [[noreturn]] void blame(const Variant& variant, std::size_t draw, const InputError& error) const;

 private:
  std::vector<DrawnInput> inputs_;
  Draws draws_;
};

}  // namespace natech::models
