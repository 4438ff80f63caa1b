#include "exchange/xml.hpp"

#include <algorithm>
#include <sstream>

#include "natech/base/text.hpp"

namespace natech::io::exchange {

XmlFile::XmlFile(const SourcePointer& source, std::string_view root_name) : source_(source) {
  const pugi::xml_parse_result result = document_.load_buffer(
      source->text.data(), source->text.size(),
      pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  if (!result) {
    fail(Position::at(source, result.offset),
         "this is not well-formed XML ({}); correct it, or check that the file is whole",
         lower(result.description()));
  }
  for (const pugi::xml_node child : document_.children()) {
    if (child.type() == pugi::node_doctype &&
        std::string_view(child.value()).find("<!ENTITY") != std::string_view::npos) {
      fail(place(child).position(),
           "the file declares XML entities, which are not expanded; write their text in place");
    }
    if (child.type() == pugi::node_element && (child != root() || child.name() != root_name)) {
      fail(place(child).position(),
           "found <{}> where the file should be one <{}> element; check its extension", child.name(),
           root_name);
    }
  }
}

Place XmlFile::place(pugi::xml_node element) const {
  return {&source_, static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug(), 0))};
}

Word XmlFile::attribute(pugi::xml_node element, const char* name) const {
  return {element.attribute(name).value(), place(element)};
}

void XmlFile::allow(pugi::xml_node element, std::initializer_list<std::string_view> children) const {
  for (const pugi::xml_node child : element.children()) {
    if (child.type() != pugi::node_element ||
        std::ranges::count(children, std::string_view(child.name())) > 0)
      continue;
    const std::string_view id = element.attribute("id").value();
    fail(place(child).position(),
         "<{}> in <{}>{} is not supported, and may change the model; replace or remove it", child.name(),
         element.name(), id.empty() ? "" : fmt::format(" '{}'", id));
  }
}

pugi::xml_node XmlFile::optional(pugi::xml_node element, const char* name) const {
  const pugi::xml_node child = element.child(name);
  if (const pugi::xml_node second = child.next_sibling(name)) {
    fail(place(second).position(), "<{}> has a second <{}>; remove one", element.name(), name);
  }
  return child;
}

pugi::xml_node XmlFile::required(pugi::xml_node element, const char* name) const {
  const pugi::xml_node child = optional(element, name);
  if (!child) fail(place(element).position(), "<{}> has no <{}>; add it", element.name(), name);
  return child;
}

Word XmlFile::text(pugi::xml_node element) const {
  allow(element, {});
  std::string_view whole = element.first_child().value();
  if (element.first_child() != element.last_child()) {
    std::string& joined = joined_.emplace_back();
    for (const pugi::xml_node piece : element.children()) joined += piece.value();
    whole = joined;
  }
  return {trim(whole), place(element)};
}

std::vector<Word> XmlFile::list(pugi::xml_node element) const {
  const Word whole = text(element);
  return words(whole.text, whole.place);
}

std::vector<double> XmlFile::numbers(pugi::xml_node element) const {
  std::vector<double> values;
  for (const Word& word : list(element)) values.push_back(word.weight());
  return values;
}

bool is_xml_text(std::string_view name) {
  return !name.empty() && trim(name) == name && name.find("  ") == std::string_view::npos &&
         std::ranges::none_of(name, [](unsigned char c) { return c < ' '; });
}

pugi::xml_node add_text(pugi::xml_node parent, const char* name, const std::string& text) {
  pugi::xml_node element = parent.append_child(name);
  element.text().set(text.c_str());
  return element;
}

void set_attribute(pugi::xml_node element, const char* name, std::string_view value) {
  element.append_attribute(name).set_value(std::string(value).c_str());
}

std::string xml_text(const pugi::xml_document& document) {
  std::ostringstream text;
  text << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  document.save(text, "  ", pugi::format_indent | pugi::format_no_declaration, pugi::encoding_utf8);
  return std::move(text).str();
}

}  // namespace natech::io::exchange
