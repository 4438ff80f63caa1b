#pragma once

#include <nanobind/nanobind.h>

#include "natech/app/answer.hpp"

/// The private module natech._core. Paths cross as bytes, since they need not be UTF-8.
namespace natech::python {

namespace nb = nanobind;

[[nodiscard]] inline std::string from_bytes(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

template <class Items>
[[nodiscard]] nb::bytes to_bytes(const Items& items) {
  return nb::bytes(items.data(), items.size() * sizeof(items[0]));
}

/// Takes over what a function of Python's C interface returns, and raises its error if that is null.
[[nodiscard]] inline nb::object checked(PyObject* made) {
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

/// Bytes that are not UTF-8 are replaced, as in the JSON.
[[nodiscard]] inline nb::object to_str(std::string_view text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

[[nodiscard]] nb::list to_strs(const std::vector<std::string>& texts);
/// Strings in the encoding that a command line would have.
[[nodiscard]] std::vector<std::string> words_of(const nb::list& words);
[[nodiscard]] std::shared_ptr<const SuppliedFiles> supplied_files(const nb::dict& files);
/// The words are those of a command that computes something.
[[nodiscard]] app::Request request_of(const nb::list& words);

void define_answer(nb::module_& module);
void define_call(nb::module_& module);
void define_compiled(nb::module_& module);

}  // namespace natech::python
