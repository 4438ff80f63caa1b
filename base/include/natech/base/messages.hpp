#pragma once

#include <string>
#include <vector>

#include "natech/base/position.hpp"

namespace natech {

/// The errors, warnings and notes about one model.
class Messages {
 public:
  /// Runs `check_part`, and keeps an error of its for `check`, so that one run reports them all.
  /// It gives up once there are more than anyone would read.
  template <class Check>
  bool attempt(const Check& check_part) {
    try {
      check_part();
      return true;
    } catch (const LocatedError& error) {
      if (given_up_) throw;
      keep_error(error.what());
      return false;
    }
  }
  void error(const Position& position, std::string_view message);
  /// Throws the errors kept so far, if any, and forgets them.
  void check();
  void warn(const Position& position, std::string_view message);
  void note(const Position& position, std::string_view message);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void keep_error(std::string message);

  std::vector<std::string> errors_;
  std::vector<std::string> warnings_;
  bool given_up_ = false;
};

}  // namespace natech
