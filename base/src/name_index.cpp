#include "natech/base/name_index.hpp"

#include "natech/base/text.hpp"

namespace natech {

NameIndex::NameIndex(std::string what, std::vector<std::string> names)
    : what_(std::move(what)), names_(std::move(names)) {
  for (std::size_t i = 0; i < names_.size(); ++i) index_.emplace(names_[i], i);
  for (std::size_t i = 0; i < names_.size(); ++i) index_.emplace(composed(names_[i]), i);
}

std::size_t NameIndex::find(const std::string& name, const Position& position) const {
  auto found = index_.find(name);
  if (found == index_.end()) found = index_.find(composed(name));
  if (found == index_.end()) fail(position, "unknown {} '{}'; {}", what_, name, suggestion(name, names_));
  return found->second;
}

}  // namespace natech
