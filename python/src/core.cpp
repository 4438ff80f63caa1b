#include "core.hpp"

#include "natech/engine/control.hpp"

namespace natech::python {

nb::list to_strs(const std::vector<std::string>& texts) {
  nb::list strs;
  for (const std::string& text : texts) strs.append(to_str(text));
  return strs;
}

std::vector<std::string> words_of(const nb::list& words) {
  std::vector<std::string> encoded;
  encoded.reserve(words.size());
  for (const nb::handle word : words)
    encoded.push_back(from_bytes(nb::borrow<nb::bytes>(checked(PyUnicode_EncodeFSDefault(word.ptr())))));
  return encoded;
}

std::shared_ptr<const SuppliedFiles> supplied_files(const nb::dict& files) {
  auto supplied = std::make_shared<SuppliedFiles>();
  for (const auto& [path, content] : files)
    (*supplied)[from_bytes(nb::cast<nb::bytes>(path))] = from_bytes(nb::cast<nb::bytes>(content));
  return supplied;
}

app::Request request_of(const nb::list& words) {
  const auto refuse = [](std::string_view help) { throw InputError(std::string(help)); };
  return app::read_request(words_of(words), refuse).value();
}

}  // namespace natech::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro takes the module by value.
NB_MODULE(_core, module) {
  using namespace natech::python;
  nb::set_leak_warnings(false);  // a result that a script still holds at its end is no leak
  const nb::exception<natech::InputError> input_error(module, "InputError", PyExc_ValueError);
  const nb::exception<natech::engine::Interrupted> interrupted(module, "Interrupted");
  input_error.attr("__module__") = "natech";
  input_error.attr("__doc__") = "A model or an option is at fault. The message is the command's.";
  module.attr("version") = to_str(natech::io::version());
  define_answer(module);
  define_compiled(module);
  define_call(module);
}
