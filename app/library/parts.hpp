#pragma once

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/natech.hpp"
#include "natech/study/compiled_model.hpp"

/// What the classes of the installed header hide.
namespace natech {

struct Network::Parts {
  struct Node {
    std::string name;
    std::vector<std::string> states;
    std::vector<std::string> parents;
    std::vector<std::vector<double>> rows;
  };

  /// What a file with these nodes would parse to.
  [[nodiscard]] io::Value document() const;

  std::string name;
  std::vector<Node> nodes;
};

struct Query::Parts {
  study::Options options{.maps = false};
  engine::Settings settings;
  std::size_t threads = 0;
};

struct Posterior::Parts {
  study::NetworkResult result;
  std::vector<std::string> warnings;
};

struct PlantResult::Parts {
  study::PlantResult result;
  std::vector<std::string> warnings;
};

/// The place of `name` among `items`, whose names `name_of` gives.
template <class Items, class NameOf = std::identity>
[[nodiscard]] std::size_t index_of(std::string_view what, const std::string& name, const Items& items,
                                   const NameOf& name_of = {}) {
  const auto found = std::ranges::find(items, name, name_of);
  if (found != items.end()) return found - items.begin();
  std::vector<std::string> names(items.size());
  std::ranges::transform(items, names.begin(), name_of);
  throw BadInput(
      printable(fmt::format("the result has no {} '{}'; {}", what, name, suggestion(name, names))));
}

}  // namespace natech
