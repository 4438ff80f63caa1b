#include <algorithm>
#include <map>
#include <set>

#include "exchange/layout.hpp"
#include "exchange/names.hpp"
#include "exchange/tables.hpp"
#include "exchange/xml.hpp"
#include "natech/base/text.hpp"
#include "natech/models/network/checks.hpp"

namespace natech::io::exchange {
namespace {

using Parents = std::vector<engine::Parent>;

/// The parents in all of a node's conditionals, by lag. XDSL has one set of arcs for all slices.
std::map<std::size_t, Parents> parents_by_lag(const engine::Node& node, engine::NodeId id) {
  std::map<std::size_t, Parents> result{{0, {}}};
  std::set<std::pair<engine::NodeId, std::size_t>> seen;
  for (const engine::Conditional& conditional : node.conditionals) {
    for (const engine::Parent& parent : conditional.parents) {
      if (seen.emplace(parent.node, parent.lag).second) result[parent.lag].push_back(parent);
    }
    // A table starts in the slice of its order, so the node's own past may have to be an idle parent.
    const std::size_t start = conditional.first_slice();
    if (!result.contains(start) && seen.emplace(id, start).second) result[start].push_back({id, start});
  }
  return result;
}

/// `conditional` as a table over `parents`, which include its own in any order.
std::vector<double> widened(const engine::Network& network, const engine::Node& node,
                            const engine::Conditional& conditional, const Parents& parents) {
  const engine::Values table = as_table(network, node, conditional);
  std::vector<double> entries;
  entries.reserve(models::checked_table_size(network, node, parents, {}));
  std::vector<std::size_t> axes;
  for (const engine::Parent& parent : conditional.parents)
    axes.push_back(std::ranges::find(parents, parent) - parents.begin());
  const std::vector<std::size_t> extents = network.extents(parents);
  std::vector<std::size_t> states(parents.size());
  do {
    std::size_t row = 0;
    for (const std::size_t axis : axes) row = row * extents[axis] + states[axis];
    const auto start = table->begin() + row * node.states.size();
    entries.insert(entries.end(), start, start + node.states.size());
  } while (engine::next_combination(states, extents));
  return entries;
}

void add_node(pugi::xml_node nodes, pugi::xml_node dynamic, const engine::Network& network,
              const std::vector<WrittenNames>& names, engine::NodeId n) {
  const engine::Node& node = network.nodes[n];
  Parents parents;
  for (const auto& [lag, own] : parents_by_lag(node, n)) {
    pugi::xml_node cpt = (lag == 0 ? nodes : dynamic).append_child("cpt");
    set_attribute(cpt, "id", names[n].node);
    if (lag > 0) {
      set_attribute(cpt, "order", std::to_string(lag));
    } else {
      if (!dynamic.empty() && !node.is_static) set_attribute(cpt, "dynamic", "plate");
      for (const std::string& state : names[n].states) set_attribute(cpt.append_child("state"), "id", state);
    }
    std::vector<std::string> ids;
    for (const engine::Parent& parent : own) {
      ids.push_back(names[parent.node].node);
      parents.push_back(parent);
    }
    if (!ids.empty()) add_text(cpt, "parents", join(ids, " "));
    add_text(cpt, "probabilities", numbers_text(widened(network, node, node.at(lag), parents)));
    if (lag == 0 && !names[n].property.empty())
      set_attribute(add_text(cpt, "property", names[n].property), "id", kNamesProperty);
  }
}

void add_drawing(pugi::xml_node genie, const engine::Network& network,
                 const std::vector<WrittenNames>& names) {
  const std::vector<Corner> corners = layout(network);
  Corner top{0, SIZE_MAX};
  Corner bottom;
  for (std::size_t n = 0; n < names.size(); ++n) {
    pugi::xml_node node = genie.append_child("node");
    set_attribute(node, "id", names[n].node);
    add_text(node, "name", is_xml_text(network.nodes[n].name) ? network.nodes[n].name : names[n].node);
    set_attribute(node.append_child("interior"), "color", "e5f6f7");
    set_attribute(node.append_child("outline"), "color", "000080");
    const pugi::xml_node font = node.append_child("font");
    set_attribute(font, "color", "000000");
    set_attribute(font, "name", "Arial");
    set_attribute(font, "size", "8");
    const auto [x, y] = corners[n];
    add_text(node, "position", fmt::format("{} {} {} {}", x, y, x + kNodeWidth, y + kNodeHeight));
    if (network.nodes[n].is_static) continue;
    top.y = std::min(top.y, y - kNodeHeight);
    bottom = {std::max(bottom.x, x + 5 * kNodeWidth / 2), std::max(bottom.y, y + 2 * kNodeHeight)};
  }
  if (!network.dynamic()) return;
  const pugi::xml_node plate =
      add_text(genie, "plate", fmt::format("{} {} {} {}", top.x, top.y, bottom.x, bottom.y));
  for (const char* margin : {"leftwidth", "rightwidth"})
    set_attribute(plate, margin, std::to_string(kNodeWidth));
  genie.prepend_move(plate);
}

}  // namespace

std::string write_xdsl(Reading& reading, const engine::Network& network) {
  const std::vector<WrittenNames> names =
      written_names(reading, network, "XDSL", is_identifier, is_identifier);
  const std::string title = network.name.empty() ? "unknown" : spelled(network.name, is_xml_text);
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("smile");
  set_attribute(root, "version", "1.0");
  set_attribute(root, "id", spelled(title, is_identifier));
  const pugi::xml_node nodes = root.append_child("nodes");
  pugi::xml_node dynamic;
  if (network.dynamic()) {
    const std::size_t slices = network.slices > 0 ? network.slices : network.largest_lag() + 1;
    if (network.slices == 0) {
      reading.note({},
                   fmt::format("XDSL needs a number of slices, and the network has none; wrote {}", slices));
    }
    dynamic = root.append_child("dynamic");
    set_attribute(dynamic, "numslices", std::to_string(slices));
  }
  // GeNIe needs parents before their children.
  for (const engine::NodeId n : topological_order(network)) add_node(nodes, dynamic, network, names, n);
  const pugi::xml_node genie = root.append_child("extensions").append_child("genie");
  set_attribute(genie, "version", "1.0");
  set_attribute(genie, "app", "natech");
  set_attribute(genie, "name", title);
  add_drawing(genie, network, names);
  return xml_text(document);
}

}  // namespace natech::io::exchange
