#include <algorithm>
#include <set>

#include "exchange/open_psa/expressions.hpp"
#include "natech/base/text.hpp"
#include "natech/io/exchange.hpp"
#include "yaml/quantity.hpp"

namespace natech::io {
namespace {

using namespace exchange;
using engine::Conditional;
using engine::NodeId;
using Kind = engine::Gate::Kind;

constexpr std::string_view kRoot = "opsa-mef";
constexpr double kHoursInYear = 8760;

Conditional event_with(const Amount& probability) {
  return {{}, engine::ProbabilityTable{engine::share({probability.rest, probability.value})}};
}

bool is_reference(std::string_view tag) {
  return tag == "event" || tag == "gate" || tag == "basic-event" || tag == "house-event";
}

/// Events become the first nodes, in the file's order. Nested formulas and common causes add more.
class Reader {
 public:
  Reader(Reading& reading, const SourcePointer& source)
      : reading_(reading), source_(source), file_(source, kRoot), events_(file_), parameters_(file_) {}

  engine::Network read(double mission_time, bool time_given) {
    collect(file_.root(), "", false, 0);
    if (events_.all().empty()) fail({source_}, "the file defines no events; add a <define-fault-tree>");
    network_.name = file_.root().attribute("name").value();
    for (const Definition& event : events_.all()) add_node(event.name, {});
    Expressions expressions(reading_, file_, parameters_, mission_time);
    for (NodeId n = 0; n < events_.all().size(); ++n) define(n, expressions);
    for (const Group& group : groups_) define(group, expressions);
    if (time_given && !expressions.used_mission_time())
      reading_.warn({source_}, fmt::format("{} changes nothing, since no event uses <system-mission-time>",
                                           reading_.option_names->mission_time));
    refuse_cycle();
    return std::move(network_);
  }

 private:
  struct Group {
    pugi::xml_node element;
    std::string scope;
    std::vector<NodeId> members;
  };

  [[nodiscard]] Position position(pugi::xml_node element) const { return file_.place(element).position(); }

  [[nodiscard]] bool is_private(pugi::xml_node element, bool inherited) const {
    const std::string_view role = element.attribute("role").as_string(inherited ? "private" : "public");
    if (role != "private" && role != "public")
      fail(position(element), "unknown role '{}'; write public or private", role);
    return role == "private";
  }

  void collect(pugi::xml_node container, const std::string& scope, bool inherited, std::size_t depth) {
    check_depth(file_, container, depth);
    for (const pugi::xml_node child : contents(file_, container)) {
      const std::string_view tag = child.name();
      const std::string_view kind = tag.starts_with("define-") ? tag.substr(7) : "";
      const bool hidden = is_private(child, inherited);
      if (tag == "model-data") {
        collect(child, scope, hidden, depth + 1);
      } else if (kind == "fault-tree" || kind == "component") {
        collect(child, fmt::format("{}{}.", scope, trim(child.attribute("name").value())), hidden, depth + 1);
      } else if (kind == "gate" || kind == "basic-event" || kind == "house-event") {
        events_.add(kind, child, scope, hidden);
      } else if (kind == "parameter") {
        parameters_.add(kind, child, scope, hidden);
      } else if (kind == "CCF-group") {
        collect_group(child, scope, hidden);
      } else {
        fail(position(child), "<{}> is not supported: only fault trees are read, {}; remove it", tag,
             kind == "initiating-event" ? "not event trees" : "and it may change the model");
      }
    }
  }

  void collect_group(pugi::xml_node element, const std::string& scope, bool hidden) {
    const std::string_view model = element.attribute("model").value();
    if (model != "beta-factor") {
      fail(position(element),
           "the common-cause model '{}' is not supported; use beta-factor, or write the causes as events",
           model);
    }
    file_.allow(element, {"label", "attributes", "members", "distribution", "factor", "factors"});
    Group& group = groups_.emplace_back(Group{element, scope});
    const pugi::xml_node members = file_.required(element, "members");
    file_.allow(members, {"basic-event"});
    for (const pugi::xml_node member : contents(file_, members, 2, kAnyNumber))
      group.members.push_back(static_cast<NodeId>(events_.add("basic-event", member, scope, hidden)));
  }

  NodeId add_node(std::string name, Conditional conditional) {
    network_.nodes.push_back({std::move(name), {"no", "yes"}, {std::move(conditional)}});
    return static_cast<NodeId>(network_.nodes.size() - 1);
  }

  [[nodiscard]] Conditional constant(pugi::xml_node element) const {
    return event_with({read_truth(file_, element) ? 1.0 : 0.0});
  }

  void define(NodeId node, Expressions& expressions) {
    const Definition& event = events_.all()[node];
    if (event.element.name() == event.kind) return;  // a member of a group
    Conditional conditional;
    if (event.kind == "gate") {
      conditional = formula(contents(file_, event.element, 1, 1)[0], event.name, event.scope, 0);
    } else if (event.kind == "house-event") {
      file_.allow(event.element, {"label", "attributes", "constant"});
      conditional = constant(file_.required(event.element, "constant"));
    } else if (contents(file_, event.element).empty()) {
      fail(position(event.element), R"(basic event '{}' has no probability; add <float value="…"/>)",
           event.name);
    } else {
      conditional = event_with(expressions.probability(event.element, event.scope));
    }
    network_.nodes[node].conditionals = {std::move(conditional)};
  }

  /// A member fails by itself with (1 − β) Q, or with all the others with β Q.
  void define(const Group& group, Expressions& expressions) {
    const Amount total = expressions.probability(file_.required(group.element, "distribution"), group.scope);
    const pugi::xml_node factors = file_.optional(group.element, "factors");
    if (factors && group.element.child("factor"))
      fail(position(factors), "a beta-factor group has one <factor>; remove the others");
    const pugi::xml_node factor = file_.required(factors ? factors : group.element, "factor");
    if (factor.attribute("level"))
      (void)file_.attribute(factor, "level").whole("the level", group.members.size(), group.members.size());
    const Amount beta = expressions.probability(factor, group.scope);
    const auto part = [&](double share, double other) {
      return event_with({share * total.value, total.rest + other * total.value});
    };
    const std::string own(trim(group.element.attribute("name").value()));
    const std::string name = group_names_.contains(own) ? group.scope + own : own;
    if (!group_names_.insert(name).second)
      fail(position(group.element), "there are two groups named '{}'; rename one", name);
    const NodeId common = add_node(name + "/common", part(beta.value, beta.rest));
    for (const NodeId member : group.members) {
      const NodeId alone = add_node(network_.nodes[member].name + "/alone", part(beta.rest, beta.value));
      network_.nodes[member].conditionals = {{{{alone}, {common}}, engine::Gate{Kind::kOr}}};
    }
  }

  Conditional formula(pugi::xml_node element, const std::string& name, const std::string& scope,
                      std::size_t depth) {
    check_depth(file_, element, depth);
    const std::string_view tag = element.name();
    if (tag == "constant") return constant(element);
    if (is_reference(tag)) return {{{static_cast<NodeId>(events_.find(element, scope))}}, engine::Gate{}};
    engine::Gate gate;
    if (tag == "and" || tag == "nand") {
      gate.kind = Kind::kAnd;
    } else if (tag == "not" || tag == "xor") {
      gate.kind = tag == "not" ? Kind::kNot : Kind::kXor;
    } else if (tag == "atleast") {
      gate.kind = Kind::kAtLeast;
    } else if (tag != "or" && tag != "nor") {
      fail(position(element), "the formula <{}> is not supported; write it with and, or, not, xor or atleast",
           tag);
    }
    std::vector<engine::Parent> parents;
    std::set<NodeId> listed;
    std::size_t place = 0;
    for (const pugi::xml_node child : contents(file_, element, 1, tag == "not" ? 1 : kAnyNumber)) {
      const std::string inner = fmt::format("{}/{}", name, ++place);
      const NodeId input = is_reference(child.name())
                               ? static_cast<NodeId>(events_.find(child, scope))
                               : add_node(inner, formula(child, inner, scope, depth + 1));
      if (listed.insert(input).second) {
        parents.push_back({input});
      } else if (gate.kind == Kind::kXor || gate.kind == Kind::kAtLeast) {
        fail(position(child), "'{}' is listed twice in <{}>; remove one", network_.nodes[input].name, tag);
      }
    }
    if (gate.kind == Kind::kAtLeast)
      gate.at_least = file_.attribute(element, "min").whole("'min'", 1, parents.size());
    if (tag != "nand" && tag != "nor") return {std::move(parents), gate};
    return {{{add_node(name + "/0", {std::move(parents), gate})}}, engine::Gate{Kind::kNot}};
  }

  void refuse_cycle() const {
    std::vector<NodeId> cycle = find_cycle(network_);
    std::erase_if(cycle, [&](NodeId n) { return n >= events_.all().size(); });
    if (cycle.empty()) return;
    std::string path;
    for (const NodeId node : cycle) path += network_.nodes[node].name + " → ";
    fail(position(events_.all()[cycle[0]].element), "the gates form a cycle: {}{}; remove one input", path,
         network_.nodes[cycle[0]].name);
  }

  Reading& reading_;
  const SourcePointer& source_;
  XmlFile file_;
  Definitions events_;
  Definitions parameters_;
  std::vector<Group> groups_;
  std::set<std::string> group_names_;
  engine::Network network_;
};

/// A bare number is in hours, as everything in the format is.
double read_hours(std::string_view option, const std::string& text) {
  if (text.empty()) return kHoursInYear;
  const Value value{Value::Kind::kText, text, option_position(option, text)};
  if (parse_number(text)) return non_negative()(value);
  return non_negative(Dimension::kTime)(value) / unit_factor("h", Dimension::kTime, value.position);
}

}  // namespace

bool is_open_psa(const Source& source) {
  std::string_view text = source.text;
  for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<')) {
    text.remove_prefix(at + 1);
    if (text.starts_with("!--")) {
      text.remove_prefix(std::min(text.find("-->"), text.size()));
    } else if (!text.starts_with('?') && !text.starts_with('!')) {
      return text.starts_with(kRoot);
    }
  }
  return false;
}

engine::Network read_open_psa(Reading& reading, const SourcePointer& source,
                              const std::string& mission_time) {
  return Reader(reading, source)
      .read(read_hours(reading.option_names->mission_time, mission_time), !mission_time.empty());
}

}  // namespace natech::io
