#include "natech/io/exchange.hpp"

#include <algorithm>

#include "exchange/formats.hpp"
#include "natech/base/text.hpp"

namespace natech::io {
namespace {

using namespace exchange;

const Format& details(ExchangeFormat format) {
  return *std::ranges::find(kFormats, format, &Format::format);
}

void require_fitting_time(const engine::Network& network, const Format& to,
                          const engine::OptionNames& names) {
  if (!to.holds_time && network.dynamic()) {
    const auto lagged = std::ranges::find_if(
        network.nodes, [](const engine::Node& node) { return node.conditionals.front().largest_lag() > 0; });
    throw InputError(fmt::format(
        "{} cannot hold a dynamic network{}; unroll it with {} N, or write .xdsl or .yaml", to.name,
        lagged == network.nodes.end()
            ? ""
            : fmt::format(", and node '{}' has a parent in an earlier slice", printable(lagged->name)),
        names.slices));
  }
  const auto changes = [](const engine::Conditional& conditional) {
    const auto* computed = std::get_if<engine::Computed>(&conditional.rule);
    return computed && computed->changes_with_slice();
  };
  for (const engine::Node& node : network.nodes) {
    if (!to.has_tables || (node.forced.empty() && std::ranges::none_of(node.conditionals, changes))) continue;
    throw InputError(fmt::format(
        "{} has the same table for all later slices, and node '{}' {}; unroll the network with {} N, or "
        "write .yaml",
        to.name, printable(node.name),
        node.forced.empty() ? "changes with time" : "is forced in some slices only", names.slices));
  }
}

/// Formulas of a few lines can stand for more entries than a disk holds, so they are counted first.
void require_fitting_tables(const engine::Network& network, const Format& to) {
  double total = 0;
  for (const engine::Node& node : network.nodes) {
    for (const engine::Conditional& conditional : node.conditionals) {
      if (!std::holds_alternative<engine::Computed>(conditional.rule)) continue;
      auto entries = static_cast<double>(node.states.size());
      for (const std::size_t extent : network.extents(conditional.parents))
        entries *= static_cast<double>(extent);
      total += entries;
      if (total <= engine::kLargestTable) continue;
      throw TooLarge(fmt::format(
          "{} holds only tables, and that of node '{}', with {}, would have {} entries{}; write .yaml, which "
          "keeps the formulas, or give the node fewer parents",
          to.name, printable(node.name), counted(conditional.parents.size(), "parent"), rounded_text(entries),
          fmt::format(", {} the limit of {}",
                      entries > engine::kLargestTable ? "above" : "which with those before it pass",
                      rounded_text(engine::kLargestTable))));
    }
  }
}

}  // namespace

std::optional<ExchangeFormat> exchange_format(const std::filesystem::path& path) {
  const std::filesystem::path name = lower(path.filename().string());
  const std::string extension = (name.extension() == ".gz" ? name.stem() : name).extension().string();
  if (extension.empty()) return {};
  for (const Format& format : kFormats) {
    if (std::ranges::count(format.extensions, extension) > 0) return format.format;
  }
  return {};
}

engine::Network read_exchange(Reading& reading, const std::shared_ptr<const Source>& source,
                              ExchangeFormat format) {
  if (format == ExchangeFormat::kXmlBif && is_open_psa(*source)) return read_open_psa(reading, source);
  const Format& from = details(format);
  if (from.read == nullptr) {
    fail({source}, "a {} file is a drawing, without probabilities; name the network that it was made from",
         from.name);
  }
  return from.read(reading, source);
}

std::string write_exchange(Reading& reading, const engine::Network& network, ExchangeFormat format) {
  const Format& to = details(format);
  if (!network.normalised && !to.holds_factors) {
    throw InputError(
        fmt::format("{} holds conditional probabilities, and the tables of this network are factors whose "
                    "rows do not sum to 1; write .uai",
                    to.name));
  }
  require_fitting_time(network, to, *reading.option_names);
  if (to.has_tables) require_fitting_tables(network, to);
  std::vector<std::string> binned;
  for (const engine::Node& node : network.nodes) {
    if (!node.bins.empty()) binned.push_back(node.name);
  }
  if (!binned.empty() && to.has_tables) {
    reading.note({},
                 fmt::format("in {}, the bins of {} are plain states; observe them by name, not by number",
                             to.name, enumerate(binned)));
  }
  return to.write(reading, network);
}

}  // namespace natech::io
