#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "natech/base/position.hpp"

namespace natech {

/// Finds things by name, or says which name was probably meant.
class NameIndex {
 public:
  NameIndex(std::string what, std::vector<std::string> names);

  [[nodiscard]] std::size_t find(const std::string& name, const Position& position) const;
  [[nodiscard]] bool contains(const std::string& name) const { return index_.contains(name); }
  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

 private:
  std::string what_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> index_;
};

}  // namespace natech
