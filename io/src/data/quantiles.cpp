#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/io/case_file.hpp"
#include "natech/learn/distribution.hpp"
#include "text/csv.hpp"

namespace natech::io {

std::vector<double> read_quantiles(const std::shared_ptr<const Source>& source, const Value& node,
                                   std::size_t bins) {
  Reading quiet;  // reading the cases makes the same notes
  CsvReader csv(quiet, source, {node.text});
  std::vector<double> values;
  while (csv.next()) {
    for (std::size_t c = 0; c < csv.columns().size(); ++c) {
      if (!csv.columns()[c].expected || csv.blank(c)) continue;
      const std::optional<double> value = csv.number(c);
      if (!value)
        fail(csv.position(c), "'{}' is not a number, which the quantiles of '{}' need", csv.text(c),
             node.text);
      values.push_back(*value);
    }
  }
  std::sort(values.begin(), values.end());
  std::vector<double> edges;
  for (std::size_t b = 1; b < bins && values.size() >= bins; ++b) {
    const std::size_t place = b * (values.size() - 1);
    const double below = values[place / bins];
    const double edge = below + (values[place / bins + 1] - below) * static_cast<double>(place % bins) / bins;
    if (edge > (edges.empty() ? values.front() : edges.back())) edges.push_back(edge);
  }
  if (edges.size() + 1 < bins) {
    fail(node.position, "{} has too few distinct values of '{}' for {} bins; use fewer, or list their edges",
         source->name, node.text, bins);
  }
  return learn::rounded_edges(edges);
}

}  // namespace natech::io
