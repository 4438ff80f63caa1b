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
    throw InputError(fmt::format(
        "{} holds conditional probabilities, and the tables of this network are factors whose rows do not "
        "sum to 1; write .uai",
        to.name));
  }
  std::vector<std::string> binned;
  for (const engine::Node& node : network.nodes) {
    if (!to.holds_time && node.conditionals.front().largest_lag() > 0) {
      throw InputError(fmt::format(
          "{} cannot hold a dynamic network, and node '{}' has a parent in an earlier slice; unroll it with "
          "{} N, or write .xdsl or .yaml",
          to.name, printable(node.name), reading.option_names->slices));
    }
    if (!node.bins.empty()) binned.push_back(node.name);
  }
  if (!binned.empty() && format != ExchangeFormat::kDot) {
    reading.note({},
                 fmt::format("in {}, the bins of {} are plain states; observe them by name, not by number",
                             to.name, enumerate(binned)));
  }
  return to.write(reading, network);
}

}  // namespace natech::io
