#include "natech/models/network/true_state.hpp"

#include <set>

#include "natech/base/text.hpp"

namespace natech::models {

int sense_of(const std::string& state) {
  static const std::set<std::string> affirming{
      "yes",       "y",       "true",    "t",           "1",       "on",      "present",
      "positive",  "occurs",  "fail",    "fails",       "failed",  "failure", "fault",
      "faulty",    "broken",  "damage",  "damaged",     "leak",    "leaks",   "leaking",
      "fire",      "burning", "ignited", "lost",        "down",    "bad",     "flooded",
      "collapsed", "unsafe",  "stuck",   "unavailable", "ruptured"};
  static const std::set<std::string> denying{
      "no",   "n",    "false",  "f",       "0",    "off",     "absent",   "negative",  "none",      "ok",
      "okay", "good", "normal", "healthy", "fine", "success", "works",    "working",   "available", "intact",
      "safe", "up",   "sound",  "dry",     "runs", "running", "operates", "operating", "undamaged"};
  const std::string name = replace_all(lower(state), "_", " ");
  if (denying.contains(name) || name.starts_with("no ") || name.starts_with("not ")) return -1;
  return affirming.contains(name) ? 1 : 0;
}

bool truth_in_doubt(const engine::Node& node) {
  return node.states.size() == 2 && !node.true_state_declared &&
         sense_of(node.states[0]) > sense_of(node.states[1]);
}

void warn_if_truth_in_doubt(Messages& messages, const engine::Node& node, const Position& position,
                            std::string_view user) {
  if (!truth_in_doubt(node)) return;
  messages.warn(position, fmt::format("{0} takes the second state of '{1}', which is '{3}', as true; give "
                                      "the node 'true_state: {2}', or 'true_state: {3}' if that is meant",
                                      user, node.name, node.states[0], node.states[1]));
}

}  // namespace natech::models
