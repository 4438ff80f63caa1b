#include <algorithm>

#include "natech/models/risk/risk.hpp"

namespace natech::models {

void add_difference_as_error(const Risk& shifted, Risk& risk) {
  if (shifted.outcomes == risk.outcomes) return;
  ByOutcome errors = risk.outcomes;
  for (std::size_t s = 0; s < errors.size(); ++s) {
    for (std::size_t o = 0; o < errors[s].size(); ++o)
      errors[s][o] = std::hypot(risk.outcome_error(s, o), shifted.outcomes[s][o] - risk.outcomes[s][o]);
  }
  risk.outcome_errors = std::move(errors);
  for (std::size_t p = 0; p < risk.points.size(); ++p) {
    PointRisk& point = risk.points[p];
    point.standard_error = std::hypot(point.standard_error.value_or(0), shifted.points[p].risk - point.risk);
  }
  if (!risk.societal) return;
  SocietalRisk::Errors own = risk.societal->errors();
  own.pll = std::hypot(own.pll, shifted.societal->pll - risk.societal->pll);
  own.ev = std::hypot(own.ev, shifted.societal->ev - risk.societal->ev);
  own.frequencies.resize(risk.societal->frequencies.size());
  for (std::size_t n = 0; n < std::min(own.frequencies.size(), shifted.societal->frequencies.size()); ++n)
    own.frequencies[n] =
        std::hypot(own.frequencies[n], shifted.societal->frequencies[n] - risk.societal->frequencies[n]);
  risk.societal->standard_errors = std::move(own);
}

}  // namespace natech::models
