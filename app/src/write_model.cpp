#include <algorithm>

#include "commands.hpp"
#include "natech/base/text.hpp"
#include "natech/io/exchange.hpp"
#include "natech/models/spec/network.hpp"

namespace natech::app {

void write_model(study::Job& job, const models::NetworkStudy& study, const std::filesystem::path& path) {
  const auto format = io::exchange_format(path);
  const std::string extension =
      lower((lower(path.extension().string()) == ".gz" ? path.stem() : path).extension().string());
  if (!format && extension != ".yaml" && extension != ".yml") {
    throw LocatedError(
        fmt::format("{}: the extension names no format; use .yaml, .bif, .xdsl, .net, .xmlbif, .uai or .dot",
                    path.string()));
  }
  std::vector<std::string> left;
  if (!study.base.query.evidence.empty()) left.emplace_back("'evidence'");
  if (!study.configurations.empty() && job.options.configuration.empty())
    left.emplace_back("'configurations'");
  if (study.base.pricing) left.emplace_back("'resilience'");
  if (!study.base.expected.empty()) left.emplace_back("'expected'");
  const engine::Network& network = study.base.network;
  if (network.time) left.emplace_back("'time'");
  if (std::ranges::any_of(network.nodes, [](const engine::Node& node) { return !node.values.empty(); }))
    left.emplace_back("the states' 'values'");
  const std::string text =
      format ? write_exchange(job.reading, network, *format) : io::write_network(study, job.names());
  if (format && !left.empty())
    job.warn(fmt::format("{} holds the network alone, without {}; only YAML has a place for that",
                         path.string(), enumerate(left)));
  if (study.base.spec && !study.base.spec->parameters.empty()) {
    job.warn(
        fmt::format("{} has the uncertain constants at their means, so its results are not the mean ones; "
                    "give numbers with {}",
                    path.string(), job.names().set));
  }
  if (const std::size_t most = format ? io::limits::kFileBytes : io::limits::kYamlBytes; text.size() > most) {
    job.warn(fmt::format("{} passes the limit of {} MiB, so natech cannot read it back; keep the original",
                         path.string(), most >> 20U));
  }
  io::write_file(path, text, job.reading.files());
}

}  // namespace natech::app
