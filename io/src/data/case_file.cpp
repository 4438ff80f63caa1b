#include "natech/io/case_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "text/csv.hpp"

namespace natech::io {
namespace {

using learn::kBlank;
using learn::State;

/// A cell that is not, letter for letter, the name of a state.
State interpret(CsvReader& csv, std::size_t column, const engine::Node& node) {
  const std::string_view text = csv.text(column);
  if (text.empty()) return kBlank;
  const std::optional<double> number = csv.number(column);
  const std::string folded = number ? "" : lower(text);
  std::vector<State> matches;
  for (std::size_t s = 0; s < node.states.size(); ++s) {
    const std::optional<double> named = number ? parse_number(node.states[s]) : std::nullopt;
    if (named && !node.bins.empty()) {
      fail(csv.position(column), "'{}' has bins whose names are numbers, so {} could be either; rename them",
           node.name, text);
    }
    if (number ? named == number : lower(trim(node.states[s])) == folded)
      matches.push_back(static_cast<State>(s));
  }
  if (matches.size() == 1) return matches.front();
  if (number && !node.bins.empty()) return static_cast<State>(node.bin_of(*number));
  if (matches.empty() && csv.blank(column)) return kBlank;
  fail(csv.position(column), "'{}' is not a state of '{}'; use {}{}", text, node.name,
       node.bins.empty() ? "" : "a number, ", enumerate(node.states, "or"));
}

State read_state(CsvReader& csv, std::size_t column, const engine::Node& node) {
  const auto found = std::find(node.states.begin(), node.states.end(), csv.text(column));
  return found == node.states.end() ? interpret(csv, column, node)
                                    : static_cast<State>(found - node.states.begin());
}

std::vector<std::string> expected_names(const engine::Network& network) {
  std::vector<std::string> names;
  for (const engine::Node& node : network.nodes) {
    if (node.states.size() > kBlank)
      throw TooLarge(fmt::format("node '{}' has over {} states, too many for cases", node.name, kBlank));
    names.push_back(node.name);
  }
  if (network.dynamic()) names.insert(names.end(), {"sequence", "slice"});
  return names;
}

class CaseReader {
 public:
  CaseReader(Reading& reading, const std::shared_ptr<const Source>& source, const engine::Network& network)
      : reading_(reading),
        file_{source},
        network_(network),
        names_(expected_names(network)),
        csv_(reading, source, names_),
        cases_{network.nodes.size()} {}

  learn::Cases read() {
    const std::optional<std::size_t> sequence = csv_.find(cases_.width);
    const std::optional<std::size_t> slice = csv_.find(cases_.width + 1);
    choose_columns(sequence && slice);
    if (sequence && slice) {
      read_long(*sequence, *slice);
    } else {
      read_wide();
    }
    if (cases_.size() == 0) fail(file_, "there is no case below the header; add a row for each");
    warn_of_hidden();
    return std::move(cases_);
  }

 private:
  struct Use {
    std::size_t column = 0;
    engine::NodeId node = 0;
    std::size_t slice = 0;
  };

  void check_column(const CsvReader::Column& column, const engine::Node& node, bool wide_in_time) {
    const bool sliced = wide_in_time && !node.is_static;
    if (column.index && !sliced)
      fail(column.position, "'{}' takes no slice here; write {} alone", column.heading, node.name);
    if (!column.index && sliced) {
      fail(column.position,
           "'{0}' needs a slice; write {0}(0), {0}(1) and so on, or add the columns 'sequence' and 'slice'",
           node.name);
    }
    if (column.index >= limits::kSlices)
      fail(column.position, "this passes the limit of {} slices; number them from 0", limits::kSlices);
    if (!column.unit.empty()) {
      reading_.warn(
          column.position,
          fmt::format("a node has no unit, so '{}' is not converted from {}; check that its states or "
                      "bins are in that unit",
                      node.name, column.unit));
    }
  }

  void choose_columns(bool is_long) {
    std::vector<std::string> absent(names_.begin(), names_.begin() + cases_.width);
    std::vector<const CsvReader::Column*> unused;
    const bool wide_in_time = network_.dynamic() && !is_long;
    for (std::size_t c = 0; c < csv_.columns().size(); ++c) {
      const CsvReader::Column& column = csv_.columns()[c];
      if (column.expected && *column.expected < cases_.width) {
        const auto node = static_cast<engine::NodeId>(*column.expected);
        check_column(column, network_.nodes[node], wide_in_time);
        uses_.push_back({c, node, column.index.value_or(0)});
        absent[node].clear();
      } else if (!column.expected || !is_long) {
        unused.push_back(&column);
      }
    }
    std::erase(absent, "");
    std::vector<std::string> extra;
    for (const CsvReader::Column* column : unused) {
      if (const auto meant = closest(column->name, column->index ? names_ : absent)) {
        fail(column->position, "no node is called '{}'; did you mean '{}'? If not, remove the column",
             column->name, *meant);
      }
      extra.push_back(column->heading.empty() ? "one without a name" : fmt::format("'{}'", column->heading));
    }
    if (!extra.empty()) reading_.note(file_, "columns that match no node are left out: " + enumerate(extra));
  }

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
    for (const Use& use : uses_) slices = std::max(slices, use.slice + 1);
    while (csv_.next()) {
      make_room(slices);
      const std::span<State> cells = cases_.add(slices, csv_.line());
      for (const Use& use : uses_)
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
      for (const Use& use : uses_) {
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
  std::vector<Use> uses_;
  learn::Cases cases_;
  std::size_t slices_ = 0;  ///< of all cases so far
};

}  // namespace

learn::Cases read_cases(Reading& reading, const std::shared_ptr<const Source>& source,
                        const engine::Network& network) {
  return CaseReader(reading, source, network).read();
}

}  // namespace natech::io
