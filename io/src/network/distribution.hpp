#pragma once

#include "keys/types.hpp"
#include "natech/learn/distribution_form.hpp"

namespace natech::io {

using NumberReader = std::function<double(const Value&, const Number&)>;

/// `{normal: {mean: 1, sd: 0.1}}` and its like, for a quantity of `dimension`. Each of the form's numbers
/// comes from one call of `read_number`, in their order.
[[nodiscard]] learn::DistributionForm read_distribution_form(
    Reading& reading, const Value& value, Dimension dimension = Dimension::kNumber,
    const NumberReader& read_number = [](const Value& number, const Number& type) { return type(number); });

}  // namespace natech::io
