#include "keys/heading.hpp"

#include "natech/base/text.hpp"

namespace natech::io {

void read_heading(const Fields& file, std::string& name, std::string& description) {
  constexpr std::size_t kAnyLaterFormat = 1000;
  name = file[kHeading.name].value_or("");
  description = trim(file[kHeading.description].value_or(""));
  file.visit(kHeading.format, [](const Value& value) {
    if (read_count(value, kHeading.format.least, kAnyLaterFormat) > kHeading.format.most) {
      fail(value.position, "format {} is newer than this program, which reads format {}; update natech",
           value.text, kHeading.format.most);
    }
  });
}

}  // namespace natech::io
