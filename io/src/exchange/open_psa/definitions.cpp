#include "exchange/open_psa/definitions.hpp"

#include "natech/base/text.hpp"

namespace natech::io::exchange {

std::size_t Definitions::add(std::string_view kind, pugi::xml_node element, const std::string& scope,
                             bool is_private) {
  const std::string own(trim(element.attribute("name").value()));
  if (!is_xml_text(own) || own.find_first_of("./") != std::string::npos)
    fail(file_.place(element).position(), "<{}> needs a name, without '.' or '/'", element.name());
  const std::string name = is_private ? scope + own : own;
  const auto claim = [&](auto& table, const std::string& key) {
    const auto [entry, added] = table.emplace(key, all_.size());
    if (added) return;
    fail(file_.place(element).position(), "'{}' is already defined on line {}; rename or remove one", key,
         file_.place(all_[entry->second].element).position().line);
  };
  claim(names_, name);
  claim(paths_, scope + own);
  all_.push_back({kind, element, scope, name});
  return all_.size() - 1;
}

std::size_t Definitions::find(pugi::xml_node reference, const std::string& scope) const {
  const std::string name(trim(reference.attribute("name").value()));
  const std::string_view kind = reference.attribute("type").as_string(reference.name());
  for (const auto& [table, key] : {std::pair(&paths_, scope + name), {&names_, name}, {&paths_, name}}) {
    const auto found = table->find(key);
    if (found != table->end() && (kind == "event" || all_[found->second].kind == kind)) return found->second;
  }
  std::vector<std::string> names;
  for (const Definition& definition : all_) {
    if (kind == "event" || definition.kind == kind) names.push_back(definition.name);
  }
  fail(file_.place(reference).position(), "the file defines no {} '{}'; {}", kind, name,
       names.empty() ? "define it here" : suggestion(name, names));
}

std::vector<pugi::xml_node> contents(const XmlFile& file, pugi::xml_node element) {
  std::vector<pugi::xml_node> children;
  for (const pugi::xml_node child : element.children()) {
    const std::string_view tag = child.name();
    if (child.type() == pugi::node_element) {
      if (tag != "label" && tag != "attributes") children.push_back(child);
    } else if (std::string_view(child.value()).find_first_not_of(" \t\r\n") != std::string_view::npos) {
      fail(file.place(element).position(), "<{}> holds loose text; put it in a <label>, or remove it",
           element.name());
    }
  }
  return children;
}

std::vector<pugi::xml_node> contents(const XmlFile& file, pugi::xml_node element, std::size_t least,
                                     std::size_t most) {
  std::vector<pugi::xml_node> children = contents(file, element);
  if (children.size() < least || children.size() > most) {
    const bool few = children.size() < least;
    fail(file.place(element).position(), "<{}> holds {}, and is supported with {}{}; correct it",
         element.name(), counted(children.size(), "element"),
         least == most ? ""
         : few         ? "at least "
                       : "at most ",
         few ? least : most);
  }
  return children;
}

void check_depth(const XmlFile& file, pugi::xml_node element, std::size_t depth) {
  constexpr std::size_t kDeepest = 256;
  if (depth > kDeepest)
    fail(file.place(element).position(), "this is nested more than {} deep; flatten it", kDeepest);
}

}  // namespace natech::io::exchange
