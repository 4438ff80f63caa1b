#include "natech/io/case_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/case_columns.hpp"
#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "natech/io/observed_cases.hpp"

namespace natech::io {
namespace {

using learn::kBlank;
using learn::State;

State read_state(CsvReader& csv, std::size_t column, const engine::Node& node) {
  const auto found = std::find(node.states.begin(), node.states.end(), csv.text(column));
  if (found != node.states.end()) return static_cast<State>(found - node.states.begin());
  if (csv.text(column).empty()) return kBlank;
  return interpret_cell(node, csv.text(column), csv.number(column), [&] { return csv.position(column); });
}

class CaseReader {
 public:
  CaseReader(Reading& reading, const std::shared_ptr<const Source>& source, const engine::Network& network)
      : reading_(reading),
        file_{source},
        network_(network),
        names_(expected_headings(network)),
        csv_(reading, source, names_),
        cases_{network.nodes.size()} {}

  /// With `all_expected`, it warns of the nodes that no case shows.
  learn::Cases read(bool all_expected) {
    const std::optional<std::size_t> sequence = csv_.find(cases_.width);
    const std::optional<std::size_t> slice = csv_.find(cases_.width + 1);
    uses_ = choose_case_columns(reading_, file_, csv_, network_, sequence && slice);
    if (sequence && slice) {
      read_long(*sequence, *slice);
    } else {
      read_wide();
    }
    if (cases_.size() == 0) fail(file_, "there is no case below the header; add a row for each");
    if (all_expected) warn_of_hidden();
    return std::move(cases_);
  }

 private:
  /// One row can imply a million slices, and one column all the nodes.
  void make_room(std::size_t slices) {
    slices_ += slices;
    const std::size_t bytes = file_.source->text.size();
    if (slices_ > limits::kImpliedSlices + bytes) {
      fail(csv_.position(0),
           "with the slices that it skips, the table passes the limit of {} slices; number them from 0 "
           "without gaps",
           limits::kImpliedSlices);
    }
    if (slices_ * cases_.width > limits::kImpliedCells + bytes) {
      fail(csv_.position(0),
           "with the nodes that it leaves out, the table passes the limit of {} cells; use fewer cases, or a "
           "smaller network",
           limits::kImpliedCells);
    }
  }

  void read_wide() {
    std::size_t slices = 1;
    for (const CaseColumn& use : uses_) slices = std::max(slices, use.slice + 1);
    while (csv_.next()) {
      make_room(slices);
      const std::span<State> cells = cases_.add(slices, csv_.line());
      for (const CaseColumn& use : uses_)
        cells[use.slice * cases_.width + use.node] = read_state(csv_, use.column, network_.nodes[use.node]);
    }
  }

  std::size_t read_slice(std::size_t column) {
    const std::optional<double> slice = csv_.number(column);
    if (!slice || *slice < 0 || *slice >= limits::kSlices || *slice != std::floor(*slice))
      fail(csv_.position(column), "expected a slice: a whole number from 0 to {}", limits::kSlices - 1);
    return static_cast<std::size_t>(*slice);
  }

  void read_long(std::size_t sequence_column, std::size_t slice_column) {
    struct Sequence {
      std::vector<State> cells;
      std::vector<std::size_t> lines;  ///< 0 for a slice without a row
    };
    std::map<std::string, std::size_t> known;
    std::vector<Sequence> sequences;
    while (csv_.next()) {
      const std::string name(csv_.text(sequence_column));
      if (name.empty()) fail(csv_.position(sequence_column), "name this row's sequence");
      const auto [found, added] = known.try_emplace(name, sequences.size());
      Sequence& sequence = added ? sequences.emplace_back() : sequences[found->second];
      const std::size_t slice = read_slice(slice_column);
      make_room(std::max(sequence.lines.size(), slice + 1) - sequence.lines.size());
      sequence.lines.resize(std::max(sequence.lines.size(), slice + 1));
      sequence.cells.resize(sequence.lines.size() * cases_.width, kBlank);
      if (sequence.lines[slice] > 0) {
        fail(csv_.position(slice_column), "slice {} of sequence '{}' is on line {} too; remove one", slice,
             name, sequence.lines[slice]);
      }
      sequence.lines[slice] = csv_.line();
      for (const CaseColumn& use : uses_) {
        const State state = read_state(csv_, use.column, network_.nodes[use.node]);
        State& cell = sequence.cells[learn::cell_of(network_, use.node, slice)];
        if (state == kBlank) continue;
        if (cell != kBlank && cell != state) {
          fail(csv_.position(use.column),
               "'{}' is static, but changes within sequence '{}'; give it one state", names_[use.node], name);
        }
        cell = state;
      }
    }
    for (const Sequence& sequence : sequences) {
      const std::span<State> cells = cases_.add(sequence.lines.size(), sequence.lines.back());
      std::copy(sequence.cells.begin(), sequence.cells.end(), cells.begin());
      for (std::size_t t = 0; t < sequence.lines.size(); ++t) {
        if (sequence.lines[t] > 0) cases_.lines[cases_.starts[cases_.size() - 1] + t] = sequence.lines[t];
      }
    }
  }

  void warn_of_hidden() {
    std::vector<std::string> hidden;
    bool starts = false;
    for (std::size_t n = 0; n < cases_.width; ++n) {
      std::size_t cell = n;
      while (cell < cases_.cells.size() && cases_.cells[cell] == kBlank) cell += cases_.width;
      if (cell >= cases_.cells.size()) hidden.push_back(fmt::format("'{}'", names_[n]));
      for (std::size_t c = 0; !starts && !network_.nodes[n].is_static && c < cases_.size(); ++c)
        starts = cases_[c][n] != kBlank;
    }
    if (hidden.size() == cases_.width) fail(file_, "no cell gives the state of a node; fill some in");
    if (!hidden.empty())
      reading_.warn(file_, "nodes without a column, or with an empty one, are hidden: " + enumerate(hidden));
    if (!starts)
      reading_.warn(file_, "no case has a value in slice 0; check that slices are numbered from 0");
  }

  Reading& reading_;
  Position file_;
  const engine::Network& network_;
  std::vector<std::string> names_;
  CsvReader csv_;
  std::vector<CaseColumn> uses_;
  learn::Cases cases_;
  std::size_t slices_ = 0;  ///< of all cases so far
};

}  // namespace

learn::Cases read_cases(Reading& reading, const std::shared_ptr<const Source>& source,
                        const engine::Network& network) {
  return CaseReader(reading, source, network).read(true);
}

std::vector<std::size_t> shown_cells(const learn::Cases& cases) {
  std::vector<bool> filled(cases.most_slices() * cases.width);
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const std::span<const State> cells = cases[c];
    for (std::size_t at = 0; at < cells.size(); ++at) {
      if (cells[at] != kBlank) filled[at] = true;
    }
  }
  std::vector<std::size_t> shown;
  for (std::size_t at = 0; at < filled.size(); ++at) {
    if (filled[at]) shown.push_back(at);
  }
  return shown;
}

ObservedCases read_observed_cases(Reading& reading, const std::shared_ptr<const Source>& source,
                                  const engine::Network& network) {
  const learn::Cases cases = CaseReader(reading, source, network).read(false);
  const std::vector<std::size_t> shown = shown_cells(cases);
  ObservedCases observed{.rows = cases.size()};
  for (const std::size_t cell : shown)
    observed.columns.push_back({static_cast<engine::NodeId>(cell % cases.width), cell / cases.width});
  observed.states.reserve(cases.size() * shown.size());
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const std::span<const State> cells = cases[c];
    for (const std::size_t cell : shown)
      observed.states.push_back(cell < cells.size() ? cells[cell] : kBlank);
    const auto lines = std::span(cases.lines).subspan(cases.starts[c], cases.slices(c));
    observed.lines.push_back(std::ranges::min(lines));
  }
  return observed;
}

}  // namespace natech::io
