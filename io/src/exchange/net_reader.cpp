#include <algorithm>
#include <cmath>
#include <numeric>

#include "exchange/builder.hpp"
#include "exchange/names.hpp"
#include "natech/base/text.hpp"

namespace natech::io::exchange {
namespace {

constexpr Syntax kNetSyntax{.punctuation = "{}()|=;,", .line_comment = "%", .escapes = true};

/// The value of `name = …;`, with nested lists made flat.
struct Attribute {
  Place place;
  std::vector<Word> items;
  std::size_t group = 0;  ///< every list ends after a multiple of this many items
};

using Attributes = std::map<std::string_view, Attribute>;

Attribute read_value(Tokens& tokens) {
  Attribute value{tokens.place()};
  tokens.expect("=");
  for (std::size_t depth = 0; depth > 0 || !tokens.accept(";");) {
    if (tokens.accept("(")) {
      ++depth;
    } else if (depth > 0 && tokens.accept(")")) {
      --depth;
      value.group = std::gcd(value.group, value.items.size());
    } else if (!tokens.accept(",") && !(depth > 0 && tokens.accept("="))) {
      value.items.push_back(tokens.word(depth > 0 ? "a value or ')'" : "';'"));
    }
  }
  return value;
}

Attributes read_block(Tokens& tokens) {
  Attributes attributes;
  tokens.expect("{");
  while (!tokens.accept("}")) {
    const Word name = tokens.word("an attribute or '}'");
    const bool repeated = !attributes.emplace(name.text, read_value(tokens)).second;
    if (repeated && (name.text == "data" || name.text == "states")) {
      fail(name.place.position(), "'{}' is given twice; remove one", name.text);
    }
  }
  return attributes;
}

std::string unescape(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\' && i + 1 < text.size() && (text[i + 1] == '"' || text[i + 1] == '\\')) ++i;
    result += text[i];
  }
  return result;
}

std::string_view single(Attributes& attributes, std::string_view name) {
  const std::vector<Word>& items = attributes[name].items;
  return items.empty() ? std::string_view() : items.front().text;
}

void read_node(Tokens& tokens, Builder& builder) {
  const Word name = tokens.word("the node's name");
  Attributes attributes = read_block(tokens);
  const std::vector<Word>& labels = attributes["states"].items;
  const std::vector<Word>& values = attributes["state_values"].items;
  std::vector<std::string> states;
  // Hugin leaves the labels of numbered, interval and Boolean nodes empty.
  for (std::size_t s = 0; s < labels.size(); ++s) {
    if (!labels[s].text.empty()) {
      states.push_back(unescape(labels[s].text));
    } else if (values.size() == labels.size()) {
      states.emplace_back(values[s].text);
    } else if (values.size() == labels.size() + 1) {
      states.push_back(fmt::format("{}..{}", values[s].text, values[s + 1].text));
    } else if (single(attributes, "subtype") == "boolean") {
      states.emplace_back(s == 0 ? "false" : "true");
    } else {
      states.push_back(std::to_string(s));
    }
  }
  builder.add_node(name, std::move(states), single(attributes, kNamesProperty));
}

void read_potential(Tokens& tokens, Builder& builder, Reading& reading) {
  tokens.expect("(");
  const Word name = tokens.word("a node's name");
  std::vector<Word> parent_names;
  if (tokens.accept("|")) {
    while (!tokens.at(")")) parent_names.push_back(tokens.word("a parent or ')'"));
  }
  tokens.expect(")");
  const engine::NodeId node = builder.find(name);
  std::vector<engine::Parent> parents = builder.parents(parent_names);
  const std::size_t size = builder.begin_table(node, parents, name.place);
  Attributes attributes = read_block(tokens);
  const Attribute& data = attributes["data"];
  if (data.items.empty()) {
    fail(name.place.position(),
         "node '{}' has no 'data'; if an expression defines it, let Hugin generate the table, and save again",
         name.text);
  }
  if (!attributes["model_data"].items.empty()) {
    reading.warn({*name.place.source},
                 fmt::format("node '{}' has an expression, which is not evaluated; its saved table is used",
                             name.text));
  }
  builder.check_count(node, "weights", data.items.size(), size, data.place);
  const std::size_t states = builder.node(node).states.size();
  if (data.group % states != 0) {
    fail(data.place.position(), "the rows of node '{}' differ in length; give each {} weights", name.text,
         states);
  }
  std::vector<double> entries(size);
  std::ranges::transform(data.items, entries.begin(), &Word::weight);
  for (std::size_t start = 0; start < size; start += states) {
    const std::span<double> row = std::span(entries).subspan(start, states);
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    if (sum == 0 || !std::isfinite(sum)) {
      models::RowChecker::refuse(row, data.items[start].place.position(), name.text,
                                 builder.network().describe_row(parents, start / states));
    }
    if (std::abs(sum - 1) <= 1e-12) continue;
    for (double& weight : row) weight /= sum;
  }
  builder.add_table(node, std::move(parents), std::move(entries));
}

[[noreturn]] void refuse_kind(Tokens& tokens) {
  const Place place = tokens.place();
  tokens.accept("discrete");
  for (const std::string_view kind :
       {"continuous", "decision", "utility", "function", "instance", "temporal"}) {
    if (!tokens.accept(kind)) continue;
    tokens.accept("node");
    fail(place.position(),
         "'{}' is declared as '{}', and only discrete chance nodes can be read; replace or remove it",
         tokens.word("a name").text, kind);
  }
  tokens.unexpected("'net', 'node' or 'potential'");
}

}  // namespace

engine::Network read_net(Reading& reading, const SourcePointer& source) {
  Builder builder(reading, source);
  Tokens tokens(source, kNetSyntax);
  const bool in_class = tokens.accept("class");
  if (in_class) {
    builder.network().name = tokens.word("the name of the class").text;
    tokens.expect("{");
  }
  while (in_class ? !tokens.accept("}") : !tokens.done()) {
    Tokens ahead = tokens;
    ahead.skip("'}'");
    if (in_class && ahead.at("=")) {
      read_value(tokens = ahead);
    } else if (tokens.accept("net")) {
      Attributes attributes = read_block(tokens);
      builder.network().name = unescape(single(attributes, "name"));
    } else if (tokens.accept("potential")) {
      read_potential(tokens, builder, reading);
    } else if (tokens.at("node") || (tokens.at("discrete") && ahead.at("node"))) {
      tokens.accept("discrete");
      tokens.expect("node");
      read_node(tokens, builder);
    } else {
      refuse_kind(tokens);
    }
  }
  if (!tokens.done())
    fail(tokens.place().position(), "more follows the first class; save the network as one flat NET file");
  return builder.finish();
}

}  // namespace natech::io::exchange
