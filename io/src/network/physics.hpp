#pragma once

#include "keys/types.hpp"
#include "natech/learn/distribution_form.hpp"
#include "natech/learn/physics.hpp"

namespace natech::io {

[[nodiscard]] formula::Expression read_expression(const Value& value);

using NumberReader = std::function<double(const Value&, const Number&)>;

/// `{normal: {mean: 1, sd: 0.1}}` and its like, for a quantity of `dimension`. Each of the form's numbers
/// comes from one call of `read_number`, in their order.
[[nodiscard]] learn::DistributionForm read_distribution_form(
    Reading& reading, const Value& value, Dimension dimension = Dimension::kNumber,
    const NumberReader& read_number = [](const Value& number, const Number& type) { return type(number); });

/// Adds a file's `constants`, `formulas`, `learn` and `validate` to what its nodes declared, and checks all.
void read_physics(const Fields& file, const engine::Network& network, learn::Physics& physics);

}  // namespace natech::io
