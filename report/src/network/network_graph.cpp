#include <algorithm>
#include <map>

#include "drawing/layout.hpp"
#include "drawing/svg.hpp"
#include "natech/base/text.hpp"
#include "network/network_sections.hpp"

namespace natech::report {
namespace {

constexpr std::size_t kMostNodes = 120;
constexpr std::size_t kMostArcs = 600;
constexpr std::size_t kMostHoveredStates = 30;
constexpr std::size_t kPerRow = 6;
// Lengths are in pixels.
constexpr double kPitch = 154;  // from one node to the next in a row
constexpr double kNodeWidth = 140;
constexpr double kBar = 14;  // the height of a state's bar
constexpr double kGap = 44;  // between rows

struct Box {
  double x = 0;  ///< the middle
  double top = 0;
  double height = 0;
};

/// Each node below its parents in the slice, and `with_lags` below the lagged ones that do not lead back to
/// it.
std::vector<std::size_t> depths(const engine::Network& network,
                                const std::map<engine::NodeId, std::size_t>& shown, bool with_lags) {
  std::vector<std::size_t> depth(shown.size());
  std::vector<bool> placed(network.nodes.size());
  for (const engine::NodeId n : topological_order(network)) {
    if (!shown.contains(n)) continue;
    for (const engine::Parent& parent : network.nodes[n].conditionals.front().parents) {
      if (placed[parent.node] && (with_lags || parent.lag == 0))
        depth[shown.at(n)] = std::max(depth[shown.at(n)], depth[shown.at(parent.node)] + 1);
    }
    placed[n] = true;
  }
  // A node without parents sinks to just above its first child, which shortens its arcs.
  std::map<std::size_t, std::size_t> first_child;
  for (const auto& [n, i] : shown) {
    for (const engine::Parent& parent : network.nodes[n].conditionals.front().parents) {
      if (!shown.contains(parent.node) || !network.nodes[parent.node].conditionals.front().parents.empty())
        continue;
      std::size_t& least = first_child.try_emplace(shown.at(parent.node), depth[i]).first->second;
      least = std::min(least, depth[i]);
    }
  }
  for (const auto& [i, child_depth] : first_child) depth[i] = std::max<std::size_t>(child_depth, 1) - 1;
  return depth;
}

void draw_arc(Svg& svg, const Box& from, const Box& to, bool lagged) {
  const char* style = lagged ? R"(opacity="0.7" stroke-dasharray="5 3")" : R"(opacity="0.7")";
  const double lean = std::clamp((to.x - from.x) / 8, -45.0, 45.0);
  if (from.top < to.top)
    return svg.arrow(from.x + lean, from.top + from.height, to.x - lean, to.top, "#777", style);
  if (from.top > to.top)
    return svg.arrow(from.x + lean + 12, from.top, to.x - lean + 12, to.top + to.height, "#777", style);
  const double side = from.x < to.x ? kNodeWidth / 2 : -kNodeWidth / 2;
  svg.arrow(from.x + side, from.top + 14 + side / 14, to.x - side, to.top + 14 + side / 14, "#777", style);
}

void draw_node(Svg& svg, const Box& box, const engine::Node& node, const double* posterior,
               std::string_view mark, bool own_past) {
  const std::size_t count = node.states.size();
  std::string words = node.name;
  for (const std::size_t s : likeliest_states({posterior, count}, count, kMostHoveredStates))
    words += fmt::format("\n{}: {}", node.states[s], rounded_text(posterior[s]));
  const std::vector<std::size_t> states = likeliest_states({posterior, count}, count, kMostShownStates);
  const bool fixed = !mark.empty();
  const double left = box.x - kNodeWidth / 2;
  svg.hover(mark.empty() ? words : fmt::format("{}\n({})", words, mark), [&] {
    svg.box(left, box.top, kNodeWidth, box.height, fixed ? "#fff3dc" : "#fff",
            R"(class="node" stroke="#555" rx="4")");
    svg.text(box.x, box.top + 15, shorten(node.name, 17) + (own_past ? " ↻" : ""), Anchor::kMiddle,
             R"(font-size="11.5" font-weight="600")");
    double y = box.top + 21;
    for (const std::size_t s : states) {
      svg.box(left + 4, y, (kNodeWidth - 8) * posterior[s], kBar - 2, fixed ? "#f2c46b" : "#a6d2ef");
      svg.text(left + 6, y + 10, shorten(node.states[s], 12), Anchor::kStart, R"(font-size="10.5")");
      svg.text(left + kNodeWidth - 6, y + 10, rounded_text(posterior[s], 3), Anchor::kEnd,
               R"(font-size="10.5")");
      y += kBar;
    }
  });
}

std::string_view mark_of(const models::Variant& variant, engine::NodeId n) {
  const auto is_this = [&](const auto& other) { return other.node == n; };
  const auto throughout = [&](const engine::Intervention& forced) {
    return is_this(forced) && forced.throughout();
  };
  if (std::ranges::any_of(variant.query.interventions, throughout)) return "forced";
  if (std::ranges::any_of(variant.query.interventions, is_this)) return "forced in some slices";
  return std::ranges::any_of(variant.query.evidence, is_this) ? "observed" : "";
}

}  // namespace

void add_network_graph(Page& page, const models::Variant& variant, const engine::Posterior& posterior,
                       const engine::OptionNames& names) {
  const engine::Network network = intervene(variant.network, variant.query.interventions);
  const auto& targets = variant.query.targets;
  std::map<engine::NodeId, std::size_t> shown;
  for (std::size_t i = 0, links = 0; i < std::min(targets.size(), kMostNodes) && links <= kMostArcs; ++i) {
    shown[targets[i]] = i;
    links += network.nodes[targets[i]].conditionals.front().parents.size();
  }
  std::vector<Arc> arcs;
  std::vector<bool> lagged;
  for (const auto& [n, i] : shown) {
    for (const engine::Parent& parent : network.nodes[n].conditionals.front().parents) {
      if (parent.node == n || !shown.contains(parent.node)) continue;
      arcs.emplace_back(shown.at(parent.node), i);
      lagged.push_back(parent.lag > 0);
    }
  }
  std::vector<Box> boxes(shown.size());
  double top = 6;
  const bool with_lags = variant.group_nodes.empty();  // The members of a group stand side by side.
  for (const auto& layer : arrange_layers(depths(network, shown, with_lags), arcs)) {
    const std::size_t rows = (layer.size() + kPerRow - 1) / kPerRow;
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t count = (layer.size() - row + rows - 1) / rows;
      const double pitch = std::min(1.5 * kPitch, kPitch * kPerRow / static_cast<double>(count));
      double tallest = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t i = layer[row + k * rows];
        const double height = 24 + kBar * std::min(kMostShownStates, network.nodes[targets[i]].states.size());
        boxes[i] = {kPitch * kPerRow / 2 + pitch * (k + 0.5 - 0.5 * count), top, height};
        tallest = std::max(tallest, height);
      }
      top += tallest + kGap;
    }
  }
  Svg svg(kPitch * kPerRow, top - kGap + 6, "The network");

  for (const auto& [n, i] : shown) {
    const engine::Node& node = network.nodes[n];
    draw_node(svg, boxes[i], node,
              &posterior.marginals[i][posterior.marginals[i].size() - node.states.size()],
              mark_of(variant, n),
              std::ranges::count(node.conditionals.front().parents, n, &engine::Parent::node) > 0);
  }
  // Over the nodes, so that an arc which passes one does not seem to end there.
  for (std::size_t a = 0; a < arcs.size(); ++a)
    draw_arc(svg, boxes[arcs[a].first], boxes[arcs[a].second], lagged[a]);
  std::string caption = "Bars show each node's probabilities; a yellow node is observed or forced.";
  if (variant.network.dynamic())
    caption +=
        " They are those of the last slice. A dashed arc comes from an earlier slice, and ↻ marks one from "
        "the node's own past.";
  if (shown.size() < targets.size())
    caption += fmt::format(" The first {} of {} nodes are drawn; choose others with {}.", shown.size(),
                           targets.size(), names.target);
  page.heading("The network");
  page.figure(svg.finish(), "network", caption);
}

}  // namespace natech::report
