#include <algorithm>
#include <cmath>

#include "data/case_columns.hpp"
#include "natech/base/text.hpp"
#include "natech/io/observed_cases.hpp"

namespace natech::io {
namespace {

static_assert(learn::kBlank == engine::ObservedRows::kBlank);

/// Columns become rows in blocks of this many rows, which stay in the cache while they are filled.
constexpr std::size_t kRowsPerBlock = 256;

/// Turns the cells of one column into states.
class ColumnReader {
 public:
  ColumnReader(const Frame& frame, std::size_t column, const engine::Node& node)
      : frame_(&frame), place_(column), node_(&node), column_(frame.column(column)) {
    label_states_.resize(column_.labels.size());
    numbers_are_bins_ = !node.bins.empty() && std::ranges::none_of(node.states, [](const auto& name) {
      return parse_number(name).has_value();
    });
  }

  /// Writes the states of the rows from `first` to before `end`, each `stride` after the last.
  void read(std::size_t first, std::size_t end, learn::State* states, std::size_t stride) {
    std::visit(
        [&](const auto& cells) {
          for (std::size_t row = first; row < end; ++row)
            states[(row - first) * stride] = state_of(cells[row], row);
        },
        column_.cells);
  }

 private:
  /// A label is interpreted when a row first has it, so an unused category may be anything.
  learn::State state_of(std::int32_t index, std::size_t row) {
    if (index < 0) return learn::kBlank;
    std::optional<learn::State>& known = label_states_.at(index);
    if (!known) known = state_named(spelling(column_.labels[index]), row);
    return *known;
  }

  learn::State state_of(double number, std::size_t row) {
    if (std::isnan(number)) return learn::kBlank;
    if (numbers_are_bins_ && std::isfinite(number)) return static_cast<learn::State>(node_->bin_of(number));
    const auto [entry, added] = number_states_.try_emplace(number);
    if (added) entry->second = state_named(exact_text(number), row);
    return entry->second;
  }

  [[nodiscard]] std::string spelling(const std::string& label) const {
    const auto is_state = [&](std::string_view word) {
      return std::ranges::any_of(node_->states,
                                 [&](const std::string& state) { return lower(state) == word; });
    };
    if (!column_.booleans || (label != "yes" && label != "no") || is_state(label)) return label;
    return label == "yes" ? "true" : "false";
  }

  [[nodiscard]] learn::State state_named(const std::string& label, std::size_t row) const {
    const auto found = std::ranges::find(node_->states, label);
    if (found != node_->states.end()) return static_cast<learn::State>(found - node_->states.begin());
    return interpret_cell(*node_, trim(label), parse_number(trim(label)), [&] {
      return option_position(
          fmt::format("{}, row {} of column '{}'", frame_->name, row, frame_->headings[place_]));
    });
  }

  const Frame* frame_;
  std::size_t place_;
  const engine::Node* node_;
  Frame::Column column_;
  bool numbers_are_bins_ = false;
  std::vector<std::optional<learn::State>> label_states_;
  std::map<double, learn::State> number_states_;
};

}  // namespace

ObservedCases read_observed_cases(Reading& reading, const Frame& frame, const engine::Network& network) {
  const Position table = option_position(frame.name);
  const std::vector<std::string> expected = expected_headings(network);
  const CsvReader header(reading, table.source, frame.headings, expected);
  if (header.find(network.nodes.size()) && header.find(network.nodes.size() + 1))
    fail(table, "each row gets an answer, so it must be a whole sequence; use columns such as X(0) and X(1)");
  const std::vector<CaseColumn> chosen = choose_case_columns(reading, table, header, network, false);
  if (chosen.empty()) fail(table, "no column names a node; add one, such as {}", enumerate(expected, "or"));

  ObservedCases cases{.rows = frame.rows, .states = std::vector<learn::State>(frame.rows * chosen.size())};
  std::vector<ColumnReader> readers;
  readers.reserve(chosen.size());
  for (const auto& [column, node, slice] : chosen) {
    cases.columns.push_back({node, slice});
    readers.emplace_back(frame, column, network.nodes[node]);
  }
  for (std::size_t first = 0; first < frame.rows; first += kRowsPerBlock) {
    const std::size_t end = std::min(frame.rows, first + kRowsPerBlock);
    for (std::size_t c = 0; c < readers.size(); ++c)
      readers[c].read(first, end, &cases.states[first * readers.size() + c], readers.size());
  }
  return cases;
}

}  // namespace natech::io
