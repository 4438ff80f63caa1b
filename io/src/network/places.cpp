#include "network/places.hpp"
#include "natech/models/spec/network.hpp"

#include <algorithm>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/io/limits.hpp"
#include "network/nodes.hpp"
#include "yaml/time_units.hpp"

namespace natech::io {
namespace {

using engine::SliceRange;

/// `X` and what its brackets hold.
struct Bracketed {
  std::string name;
  std::optional<std::string_view> inside;
};

Bracketed split_brackets(const std::string& text) {
  const std::size_t open = text.rfind('(');
  if (open == std::string::npos || !text.ends_with(')')) return {text};
  return {std::string(trim(text.substr(0, open))),
          trim(std::string_view(text).substr(open + 1, text.size() - open - 2))};
}

/// The number of a slice, or a time if it has a unit.
struct Moment {
  double number = 0;
  std::string_view unit;
};

std::optional<Moment> parse_moment(std::string_view text) {
  text = trim(text);
  const std::optional<double> number = take_number(text);
  if (!number || *number < 0) return {};
  return Moment{*number, trim(text)};
}

bool is_slice_number(double number) {
  constexpr double kLargestWhole = 1e15;
  return number == std::floor(number) && number <= kLargestWhole;
}

std::string in_slice(const std::string& name, std::size_t slice) {
  return fmt::format("{}({})", name, slice);
}

/// Also for that of a group, with or without a member before it.
bool is_formula(const models::spec::Network& spec, const std::string& name) {
  const auto has = [](const models::spec::Part& part, std::string_view wanted) {
    return std::ranges::any_of(part.formulas,
                               [&](const auto& formula) { return formula.name.text == wanted; });
  };
  const std::string_view after_member = std::string_view(name).substr(name.rfind('.') + 1);
  return has(spec, name) ||
         std::ranges::any_of(spec.groups, [&](const auto& group) { return has(group, after_member); });
}

}  // namespace

std::vector<Place> PlaceReader::named(const std::string& name) const {
  if (nodes_.contains(name) || nodes_.contains(composed(name)))
    return {{static_cast<engine::NodeId>(nodes_.find(name, {}))}};
  std::vector<Place> places;
  if (const auto group = variant_.group_nodes.find(name); group != variant_.group_nodes.end()) {
    places.reserve(group->second.size());
    for (const engine::NodeId node : group->second) places.push_back({.node = node, .of_group = true});
  }
  return places;
}

bool PlaceReader::knows(const std::string& text) const {
  const std::string name = split_brackets(text).name;
  return !named(text).empty() || !named(name).empty() || !named(in_slice(name, 0)).empty();
}

std::vector<Place> PlaceReader::read(const Value& key) const {
  const engine::Network& network = variant_.network;
  const std::string text = read_name(key);
  const auto [name, inside] = split_brackets(text);
  std::vector<Place> places = named(text);
  if (!places.empty()) {
    // A node `X(3)` of an unrolled network is narrower than `X(2..5)`.
    const std::optional<Moment> moment = inside ? parse_moment(*inside) : std::nullopt;
    if (moment && moment->unit.empty() && is_slice_number(moment->number) && !network.dynamic()) {
      const auto slice = static_cast<std::size_t>(moment->number);
      for (Place& place : places) place.slices = {slice, slice};
    }
    return places;
  }
  const bool has_time = network.time.has_value();
  if ((inside || has_time) && !named(in_slice(name, 0)).empty() && !network.dynamic()) {
    places = unrolled(name, inside ? read_slices(name, *inside, key.position) : SliceRange{}, key.position);
    for (Place& place : places) place.has_slices = inside.has_value();
    return places;
  }
  if (inside) places = named(name);
  if (!inside || places.empty()) refuse_name(inside && parse_moment(*inside) ? name : text, key.position);
  if (!network.dynamic()) {
    fail(key.position, "{}; write {} alone",
         has_time ? "this node is the same in all slices"
                  : "the network has no lagged parent, and so no slices",
         name);
  }
  const SliceRange slices = read_slices(name, *inside, key.position);
  const std::size_t latest = slices.last == SliceRange::kOpen ? slices.first : slices.last;
  if (latest >= variant_.query.slices) refuse_slice(latest, variant_.query.slices, key.position);
  for (Place& place : places) place = {place.node, slices, true, place.of_group};
  return places;
}

std::vector<Place> PlaceReader::unrolled(const std::string& name, SliceRange slices,
                                         const Position& position) const {
  std::vector<Place> places;
  for (std::size_t slice = slices.first; slice <= slices.last; ++slice) {
    const std::vector<Place> found = named(in_slice(name, slice));
    if (found.empty() && slices.last == SliceRange::kOpen && !places.empty()) break;
    if (found.empty()) {
      std::size_t count = 0;
      while (!named(in_slice(name, count)).empty()) ++count;
      refuse_slice(slice, count, position);
    }
    for (const Place& place : found) places.push_back({place.node, slices, true, place.of_group});
  }
  return places;
}

SliceRange PlaceReader::read_slices(const std::string& name, std::string_view text,
                                    const Position& position) const {
  const std::size_t dots = text.find("..");
  const std::string_view end = dots == std::string_view::npos ? text : trim(text.substr(dots + 2));
  std::optional<Moment> first = dots == 0 ? Moment{} : parse_moment(text.substr(0, dots));
  const std::optional<Moment> last = parse_moment(end);
  if (!first || (!last && !end.empty())) {
    fail(position, "'{1}' names no slices; write them as {0}(3), {0}(3..5), {0}(3..) or {0}(30 min)", name,
         text);
  }
  if (last && last->unit.empty() && !first->unit.empty())
    fail(position, "this range starts at a time and ends at a slice; give its end a unit too");
  if (last && first->unit.empty()) first->unit = last->unit;  // as in 30..60 min
  const auto slice = [&](const Moment& moment) {
    if (!moment.unit.empty()) return slice_at(moment.number, moment.unit, position);
    if (!is_slice_number(moment.number)) {
      fail(position, "{} is not the number of a slice; write a whole number, or a time with its unit",
           rounded_text(moment.number));
    }
    return static_cast<std::size_t>(moment.number);
  };
  const SliceRange slices{slice(*first), last ? slice(*last) : SliceRange::kOpen};
  if (slices.first > slices.last)
    fail(position, "this range ends before it starts; write the earlier end first");
  return slices;
}

std::size_t PlaceReader::slice_at(double time, std::string_view unit, const Position& position) const {
  constexpr double kRounding = 1e-9;  // of a step
  constexpr int kDigits = 10;
  const std::optional<double> minutes = minutes_per(unit);
  if (!minutes) fail(position, "unknown unit '{}' for a time; use {}", unit, time_unit_choices());
  const std::optional<engine::TimeAxis>& declared = variant_.network.time;
  if (!declared && !variant_.pricing) {
    fail(position,
         "the slices of this network have no times; give the number of a slice, or add 'time: {{unit: min, "
         "step: 10, horizon: 100}}'");
  }
  const engine::TimeAxis axis = declared ? *declared : engine::TimeAxis{"min", variant_.pricing->step};
  const double steps = time * *minutes / (axis.step * axis.minutes_per_unit);
  if (!(steps <= limits::kSlices))
    fail(position, "{} {} is after the last slice; use an earlier time", rounded_text(time, kDigits), unit);
  if (std::abs(steps - std::round(steps)) > kRounding * std::max(1.0, steps)) {
    const auto nearest = [&](double slice) {
      return fmt::format("{} {} (slice {})", rounded_text(slice * axis.step, kDigits), axis.unit, slice);
    };
    fail(position, "{} {} falls between two slices; use {} or {}", rounded_text(time, kDigits), unit,
         nearest(std::floor(steps)), nearest(std::ceil(steps)));
  }
  return static_cast<std::size_t>(std::round(steps));
}

void PlaceReader::refuse_name(const std::string& name, const Position& position) const {
  if (std::ranges::count(variant_.constants, name, &std::pair<std::string, double>::first) > 0)
    fail(position, "'{0}' is a constant, and not a node; change it with 'set', as constants.{0}", name);
  if (variant_.spec && is_formula(*variant_.spec, name))
    fail(position,
         "'{}' is a formula, and not a node; name a node that uses it, or put it under 'expected' for its "
         "mean",
         name);
  std::vector<std::string> choices;
  for (const auto& [group_node, members] : variant_.group_nodes) {
    if (group_node.ends_with("." + name) && !members.empty()) {
      fail(position,
           "'{}' is a node of a group; name its member, as in {} (in evidence, 'do' and targets, {} is that "
           "of every member)",
           name, variant_.network.nodes[members.front()].name, group_node);
    }
    choices.push_back(group_node);
  }
  choices.insert(choices.end(), nodes_.all().begin(), nodes_.all().end());
  fail(position, "unknown node '{}'; {}", name, suggestion(name, choices));
}

void PlaceReader::refuse_slice(std::size_t slice, std::size_t count, const Position& position) const {
  const std::optional<engine::TimeAxis>& time = variant_.network.time;
  if (!time)
    fail(position, "slice {} does not exist: they are numbered 0 to {}; use more slices", slice, count - 1);
  fail(position,
       "slice {0} does not exist: they are numbered 0 to {1}, and the last is at {2} {3}; use a later "
       "horizon, or an earlier slice or time (a time needs its unit, as in '{2} {3}')",
       slice, count - 1, rounded_text(static_cast<double>(count - 1) * time->step), time->unit);
}

void add_assignment(Value& map, const PlaceReader& places, std::string_view option, const std::string& text) {
  const Position position = option_position(option, text);
  std::size_t equals = text.find('=');
  if (equals == std::string::npos) fail(position, "expected NODE=STATE, such as Flood=yes");
  for (std::size_t later = equals; later != std::string::npos; later = text.find('=', later + 1)) {
    if (!places.knows(std::string(trim(text.substr(0, later))))) continue;
    equals = later;
    break;
  }
  map.add({Value::Kind::kText, std::string(trim(text.substr(0, equals))), position},
          {Value::Kind::kText, std::string(trim(text.substr(equals + 1))), position});
}

std::size_t read_state_or_bin(const engine::Node& node, const Value& value) {
  const bool named = std::find(node.states.begin(), node.states.end(), value.text) != node.states.end();
  const std::optional<double> number = parse_number(value.text);
  return !named && number && !node.bins.empty() ? node.bin_of(*number) : read_state(node, value);
}

}  // namespace natech::io
