#include "given_cells.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "natech/base/text.hpp"
#include "natech/io/case_file.hpp"

namespace natech::study {
namespace {

using CellSet = std::set<learn::Cell>;

/// The cells that are filled in at least one case.
CellSet shown_cells(const learn::Cases& cases) {
  CellSet shown;
  for (const std::size_t at : io::shown_cells(cases))
    shown.insert({static_cast<engine::NodeId>(at % cases.width), at / cases.width});
  return shown;
}

CellSet ancestor_cells(const engine::Network& network, const CellSet& shown, const learn::Target& target) {
  const engine::Unrolled flat = unroll(network, target.slice + 1);
  const std::vector<bool> ancestors = with_ancestors(flat.network, {flat.ids[target.slice][target.node]});
  CellSet cells = shown;
  std::erase_if(cells, [&](const learn::Cell& cell) {
    return cell.slice > target.slice || !ancestors[flat.ids[cell.slice][cell.node]];
  });
  return cells;
}

/// `3` or `3..5`, with the closing bracket.
std::pair<std::size_t, std::size_t> read_slice_range(std::string_view text, const Position& position) {
  const auto take = [&] {
    std::size_t slice = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), slice);
    if (error != std::errc()) fail(position, "write slices as X(3) or X(3..5)");
    text.remove_prefix(end - text.data());
    return slice;
  };
  const std::size_t first = take();
  const bool range = text.starts_with("..");
  text.remove_prefix(range ? 2 : 0);
  const std::size_t last = range ? take() : first;
  if (text != ")" || last < first) fail(position, "write slices as X(3) or X(3..5)");
  return {first, last};
}

/// Of one word of the option that names what is given. A node without a slice stands for all its slices up to
/// `latest`.
CellSet named_cells(const engine::Network& network, const std::vector<std::string>& names,
                    const CellSet& shown, const std::string& word, const Position& position,
                    std::size_t latest) {
  const std::size_t open = std::ranges::count(names, word) > 0 ? std::string::npos : word.rfind('(');
  const std::string name(trim(std::string_view(word).substr(0, open)));
  const auto node = static_cast<engine::NodeId>(std::ranges::find(names, name) - names.begin());
  if (node == names.size()) fail(position, "unknown node; {}", suggestion(name, names));
  std::pair<std::size_t, std::size_t> slices{0, latest};
  if (open != std::string::npos) {
    if (!network.has_slices(node)) fail(position, "this node has no slices; write {} alone", name);
    slices = read_slice_range(std::string_view(word).substr(open + 1), position);
  }
  CellSet cells(shown.lower_bound({node, slices.first}), shown.upper_bound({node, slices.second}));
  if (cells.empty()) fail(position, "no case shows this; add its column to the data, or leave it out");
  return cells;
}

CellSet listed_cells(const Job& job, const Scoring& scoring, const engine::Network& network,
                     const CellSet& shown, const learn::Target& target) {
  std::vector<std::string> names;
  names.reserve(network.nodes.size());
  for (const engine::Node& node : network.nodes) names.push_back(node.name);
  const std::size_t latest = network.has_slices(target.node) ? target.slice : SIZE_MAX;
  CellSet cells;
  for (const std::string& list : scoring.given) {
    const bool one_name = std::ranges::count(names, list) > 0;
    for (const std::string_view word : one_name ? std::vector<std::string_view>{list} : split(list, ',')) {
      const std::string name(trim(word));
      cells.merge(named_cells(network, names, shown, name, option_position(job.names().given, name), latest));
    }
  }
  return cells;
}

void keep_early_slices(const Job& job, const engine::Network& network, const learn::Target& target,
                       std::size_t ahead, CellSet& cells) {
  const Position position = option_position(job.names().ahead, std::to_string(ahead));
  if (!network.has_slices(target.node))
    fail(position, "'{}' does not change with time, so nothing comes before it; leave this out", target.name);
  if (ahead > target.slice)
    fail(position, "'{}' has {} before it; use at most that", target.name, counted(target.slice, "slice"));
  std::erase_if(cells, [&](const learn::Cell& cell) { return cell.slice + ahead > target.slice; });
}

void note_unused_effects(Job& job, const engine::Network& network, const CellSet& shown, const CellSet& given,
                         const learn::Target& target) {
  std::vector<std::string> unused;
  for (engine::NodeId n = 0; n < network.nodes.size(); ++n) {
    const auto holds_node = [n](const CellSet& cells) {
      const auto first = cells.lower_bound({n, 0});
      return first != cells.end() && first->node == n;
    };
    if (n != target.node && holds_node(shown) && !holds_node(given) &&
        with_ancestors(network, {n})[target.node])
      unused.push_back(network.nodes[n].name);
  }
  if (unused.empty()) return;
  job.note(
      fmt::format("'{}' is scored from its causes alone, and the data on its effects ({}) were not used; "
                  "to score it from an effect, name all that is known, as in {} {}",
                  target.name, enumerate(unused), job.names().given, unused.front()));
}

}  // namespace

std::vector<learn::Cell> choose_given(Job& job, const Scoring& scoring, const engine::Network& network,
                                      const learn::Cases& cases, const learn::Target& target) {
  const CellSet shown = shown_cells(cases);
  CellSet given = scoring.given.empty() ? ancestor_cells(network, shown, target)
                                        : listed_cells(job, scoring, network, shown, target);
  given.erase({target.node, target.slice});
  if (scoring.given.empty()) note_unused_effects(job, network, shown, given, target);
  if (scoring.ahead) {
    keep_early_slices(job, network, target, *scoring.ahead, given);
  } else if (target.slice > 0 && given.contains({target.node, target.slice - 1})) {
    job.note(
        fmt::format("'{}' is scored with its own slice before it given, so a network that merely expects "
                    "no change may score well; {} K gives only the slices K or more back",
                    target.name, job.names().ahead));
  }
  return {given.begin(), given.end()};
}

std::vector<std::string> cell_names(const engine::Network& network, const std::vector<learn::Cell>& cells) {
  const bool dynamic = network.dynamic();
  std::vector<std::string> names;
  for (std::size_t first = 0, last = 0; first < cells.size(); first = ++last) {
    while (last + 1 < cells.size() && cells[last + 1] == learn::Cell{cells[last].node, cells[last].slice + 1})
      ++last;
    const engine::Node& node = network.nodes[cells[first].node];
    const std::string end = last > first ? fmt::format("..{}", cells[last].slice) : "";
    names.push_back(dynamic && !node.is_static ? fmt::format("{}({}{})", node.name, cells[first].slice, end)
                                               : node.name);
  }
  return names;
}

}  // namespace natech::study
