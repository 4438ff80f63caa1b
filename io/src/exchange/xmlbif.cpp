#include "exchange/builder.hpp"
#include "exchange/names.hpp"
#include "exchange/tables.hpp"
#include "exchange/xml.hpp"

namespace natech::io::exchange {
namespace {

void read_variable(const XmlFile& file, pugi::xml_node variable, Builder& builder) {
  const Word name = file.text(file.required(variable, "NAME"));
  const std::string_view type = variable.attribute("TYPE").as_string("nature");
  if (type != "nature" && type != "chance" && type != "discrete") {
    fail(name.place.position(), "'{}' is a {} node, and only chance nodes can be read; replace or remove it",
         name.text, type);
  }
  file.allow(variable, {"NAME", "OUTCOME", "PROPERTY"});
  std::vector<std::string> states;
  for (const pugi::xml_node outcome : variable.children("OUTCOME"))
    states.emplace_back(file.text(outcome).text);
  std::string_view true_names;
  for (const pugi::xml_node property : variable.children("PROPERTY")) {
    if (true_names.empty()) true_names = names_in_property(property.child_value());
  }
  builder.add_node(name, std::move(states), true_names);
}

void read_definition(const XmlFile& file, pugi::xml_node definition, Builder& builder) {
  file.allow(definition, {"FOR", "GIVEN", "TABLE", "PROPERTY"});
  const engine::NodeId node = builder.find(file.text(file.required(definition, "FOR")));
  std::vector<engine::Parent> parents;
  for (const pugi::xml_node given : definition.children("GIVEN"))
    parents.push_back({builder.find(file.text(given))});
  const std::size_t size = builder.begin_table(node, parents, file.place(definition));
  const pugi::xml_node table = file.required(definition, "TABLE");
  std::vector<double> entries = file.numbers(table);
  builder.check_count(node, "probabilities", entries.size(), size, file.place(table));
  builder.check_rows(node, parents, entries, file.place(table));
  builder.add_table(node, std::move(parents), std::move(entries));
}

}  // namespace

engine::Network read_xmlbif(Reading& reading, const SourcePointer& source) {
  const XmlFile file(source, "BIF");
  file.allow(file.root(), {"NETWORK"});
  const pugi::xml_node body = file.required(file.root(), "NETWORK");
  file.allow(body, {"NAME", "PROPERTY", "VARIABLE", "DEFINITION"});
  Builder builder(reading, source);
  builder.network().name = file.text(file.optional(body, "NAME")).text;
  for (const pugi::xml_node variable : body.children("VARIABLE")) read_variable(file, variable, builder);
  for (const pugi::xml_node definition : body.children("DEFINITION"))
    read_definition(file, definition, builder);
  return builder.finish();
}

std::string write_xmlbif(Reading& reading, const engine::Network& network) {
  const std::vector<WrittenNames> names = written_names(reading, network, "XMLBIF", is_xml_text, is_xml_text);
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("BIF");
  set_attribute(root, "VERSION", "0.3");
  pugi::xml_node body = root.append_child("NETWORK");
  add_text(body, "NAME", network.name.empty() ? "unknown" : spelled(network.name, is_xml_text));
  for (const WrittenNames& node : names) {
    const pugi::xml_node variable = body.append_child("VARIABLE");
    set_attribute(variable, "TYPE", "nature");
    add_text(variable, "NAME", node.node);
    for (const std::string& state : node.states) add_text(variable, "OUTCOME", state);
    if (!node.property.empty())
      add_text(variable, "PROPERTY", fmt::format("{} = {}", kNamesProperty, node.property));
  }
  for (std::size_t n = 0; n < names.size(); ++n) {
    const engine::Node& node = network.nodes[n];
    const engine::Conditional& conditional = node.conditionals.front();
    const pugi::xml_node definition = body.append_child("DEFINITION");
    add_text(definition, "FOR", names[n].node);
    for (const engine::Parent& parent : conditional.parents)
      add_text(definition, "GIVEN", names[parent.node].node);
    add_text(
        definition, "TABLE",
        "\n" + rows_text(*as_table(network, node, conditional), node.states.size(), "        ") + "      ");
  }
  return xml_text(document);
}

}  // namespace natech::io::exchange
