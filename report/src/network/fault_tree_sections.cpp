#include "network/fault_tree_sections.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "natech/base/text.hpp"

namespace natech::report {
namespace {

Cell ratio(double value) {
  return std::isnan(value) ? Cell() : Cell(value);
}

std::string title(const engine::Network& network, const engine::TopEvent& top) {
  return fmt::format("Top event {}, with probability {}", network.nodes[top.gate].name,
                     rounded_text(top.probability, 6));
}

Table importance_table(const engine::Network& network, const engine::TopEvent& top) {
  Table table{{"Event", "Probability", "Birnbaum", "Criticality", "Achievement worth", "Reduction worth"}};
  for (const engine::Importance& entry : top.importance) {
    table.rows.push_back({network.nodes[entry.event].name, entry.probability, entry.birnbaum,
                          ratio(entry.criticality), ratio(entry.achievement), ratio(entry.reduction)});
  }
  return table;
}

std::string cut_set_sentence(const engine::CutSets& sets) {
  const double total = std::accumulate(sets.counts.begin(), sets.counts.end(), 0.0);
  std::vector<std::string> parts;
  for (std::size_t order = 0; order < sets.counts.size(); ++order) {
    if (sets.counts[order] > 0)
      parts.push_back(fmt::format("{:.15g} of order {}", sets.counts[order], order));
  }
  const bool cut_short = !sets.listed.empty() && static_cast<double>(sets.listed.size()) < total;
  return fmt::format("Minimal cut sets up to order {}: {:.15g}{}.{}", sets.order, total,
                     parts.empty() ? "" : " (" + join(parts) + ")",
                     cut_short ? fmt::format(" Listed are the most probable {}.", sets.listed.size()) : "");
}

Table cut_set_table(const engine::Network& network, const engine::CutSets& sets) {
  Table table{{"Order", "Probability", "Events"}};
  for (const engine::CutSet& set : sets.listed) {
    std::vector<std::string> names;
    names.reserve(set.events.size());
    for (const engine::NodeId event : set.events) names.push_back(network.nodes[event].name);
    table.rows.push_back({names.size(), set.probability, names.empty() ? "no event is needed" : join(names)});
  }
  return table;
}

}  // namespace

std::string top_events_summary(const engine::Network& network, const std::vector<engine::TopEvent>& tops,
                               const engine::OptionNames& names) {
  std::string text;
  for (const engine::TopEvent& top : tops) {
    text += "\n" + title(network, top) + "\n";
    if (!top.importance.empty()) text += "\n" + importance_table(network, top).terminal(names);
    if (!top.cut_sets) continue;
    text += "\n" + cut_set_sentence(*top.cut_sets) + "\n";
    if (!top.cut_sets->listed.empty()) text += "\n" + cut_set_table(network, *top.cut_sets).terminal(names);
  }
  return text;
}

void add_top_events(Page& page, const engine::Network& network, const std::vector<engine::TopEvent>& tops) {
  for (std::size_t t = 0; t < tops.size(); ++t) {
    const engine::TopEvent& top = tops[t];
    page.heading(title(network, top));
    if (t == 0) {
      page.paragraph(
          "Birnbaum is what the top event's probability gains from an event being certain rather than "
          "impossible. Criticality is the share of it that goes if the event is impossible. The achievement "
          "worth is the factor by which it rises if the event is certain, and the reduction worth that by "
          "which it falls if the event is impossible. Events that are certain either way are left out.");
    }
    if (!top.importance.empty())
      page.table(importance_table(network, top), fmt::format("importance-{}", t + 1));
    if (!top.cut_sets) continue;
    page.paragraph(cut_set_sentence(*top.cut_sets));
    if (!top.cut_sets->listed.empty())
      page.table(cut_set_table(network, *top.cut_sets), fmt::format("cut-sets-{}", t + 1));
  }
}

}  // namespace natech::report
