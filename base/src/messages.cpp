#include "natech/base/messages.hpp"

#include <algorithm>
#include <utility>

#include "natech/base/text.hpp"

namespace natech {
namespace {

constexpr std::size_t kMostMessages = 50;

void keep(std::vector<std::string>& messages, std::string message) {
  if (std::find(messages.begin(), messages.end(), message) != messages.end()) return;
  if (messages.size() < kMostMessages) {
    messages.push_back(std::move(message));
  } else if (messages.size() == kMostMessages) {
    messages.push_back(fmt::format("(only the first {} are shown)", kMostMessages));
  }
}

}  // namespace

void Messages::keep_error(std::string message) {
  keep(errors_, std::move(message));
  given_up_ = errors_.size() > kMostMessages;
  if (given_up_) check();
}

void Messages::error(const Position& position, std::string_view message) {
  keep_error(position.describe(message));
}

void Messages::check() {
  if (!errors_.empty()) throw LocatedError(join(std::exchange(errors_, {}), "\n"));
}

void Messages::warn(const Position& position, std::string_view message) {
  if (warnings_.size() <= kMostMessages)
    keep(warnings_, position.describe(fmt::format("warning: {}", message)));
}

void Messages::note(const Position& position, std::string_view message) {
  if (warnings_.size() <= kMostMessages) keep(warnings_, position.describe(fmt::format("note: {}", message)));
}

}  // namespace natech
