#include "commands.hpp"
#include "natech/base/text.hpp"
#include "natech/io/schema.hpp"

namespace natech::app {
namespace {

constexpr std::string_view kPlantStarter =
#include "plant.yaml.inc"
    ;
constexpr std::string_view kNetworkStarter =
#include "network.yaml.inc"
    ;

}  // namespace

void init(const Request& request, const Console& console) {
  const bool network = request.kind == "network";
  const std::filesystem::path path = !request.file.empty() ? request.file
                                     : network             ? "network.yaml"
                                                           : "plant.yaml";
  const Position position = option_position(path.string());
  if (std::filesystem::exists(std::filesystem::symlink_status(path)))
    fail(position, "this exists, and stays as it is; choose another name");
  if (path.extension() != ".yaml" && path.extension() != ".yml")
    fail(position, "editors know YAML by its name; end it in .yaml");
  const std::filesystem::path schema = path.parent_path() / "natech.schema.json";
  io::write_file(schema, io::json_schema(""), {});
  io::write_file(path,
                 fmt::format("# yaml-language-server: $schema=natech.schema.json\n{}",
                             network ? kNetworkStarter : kPlantStarter),
                 {});
  console.output(printable(fmt::format("Wrote {0}, and {1} for your editor. Next: natech run {0}\n",
                                       path.string(), schema.string())));
}

}  // namespace natech::app
