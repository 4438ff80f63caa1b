#include "natech/app/request.hpp"
#include "natech/natech.hpp"

namespace natech {

std::string call(const std::vector<std::string>& arguments) {
  std::string output;
  try {
    const auto print = [&](std::string_view text) { output += text; };
    if (const auto request = app::read_request(arguments, print)) app::execute(*request, {print});
  } catch (const InputError& error) {
    throw BadInput(error.what());
  }
  return output;
}

}  // namespace natech
