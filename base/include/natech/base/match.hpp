#pragma once

#include <utility>
#include <variant>

namespace natech {

template <class... Handlers>
struct Overloaded : Handlers... {
  using Handlers::operator()...;
};

/// Calls the handler that takes the variant's alternative. Give each handler a named type, never `auto`:
/// a new alternative then fails to compile wherever it is not yet handled.
template <class Variant, class... Handlers>
decltype(auto) match(Variant&& variant, Handlers... handlers) {
  return std::visit(Overloaded<Handlers...>{std::move(handlers)...}, std::forward<Variant>(variant));
}

}  // namespace natech
