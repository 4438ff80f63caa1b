// The private module natech._core. Text crosses as bytes, since a path need not be UTF-8.
#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "natech/app/answer.hpp"
#include "natech/app/command_line.hpp"
#include "natech/engine/control.hpp"
#include "natech/io/results.hpp"

namespace nb = nanobind;

namespace natech::python {
namespace {

std::string from_bytes(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

template <class Items>
nb::bytes to_bytes(const Items& items) {
  return nb::bytes(items.data(), items.size() * sizeof(items[0]));
}

std::vector<std::string> words_of(const std::vector<nb::bytes>& arguments) {
  std::vector<std::string> words;
  words.reserve(arguments.size());
  for (const nb::bytes& argument : arguments) words.push_back(from_bytes(argument));
  return words;
}

/// One call of the engine, with what Python lends it. The GIL is held only inside those callbacks.
class Call : public engine::Cluster {
 public:
  Call(const nb::dict& files, nb::object on_open, nb::object deal)
      : on_open_(std::move(on_open)), deal_(std::move(deal)) {
    auto supplied = std::make_shared<SuppliedFiles>();
    for (const auto& [path, content] : files)
      (*supplied)[from_bytes(nb::cast<nb::bytes>(path))] = from_bytes(nb::cast<nb::bytes>(content));
    console_.files = std::move(supplied);
    if (!deal_.is_none()) console_.cluster = this;
    if (on_open_.is_none()) return;
    console_.on_open = [this](const std::filesystem::path& path) {
      const nb::gil_scoped_acquire held;
      on_open_(to_bytes(path.native()));
    };
  }

  nb::tuple answer(const std::vector<nb::bytes>& arguments, bool views) {
    const std::vector<std::string> words = words_of(arguments);
    std::string json;
    std::pair<std::string, std::string> shown;
    {
      const nb::gil_scoped_release released;
      const engine::Controlled controlled(&control_);
      const app::Answer answer(app::read_request(words, {}).value(), console_);
      json = answer.json();
      if (views) shown = {answer.summary(), answer.page()};
    }
    return nb::make_tuple(to_bytes(json), to_bytes(shown.first), to_bytes(shown.second));
  }

  int command(const std::vector<nb::bytes>& arguments) {
    const std::vector<std::string> words = words_of(arguments);
    const nb::gil_scoped_release released;
    return app::run_command_line(words, console_);
  }

  void stop() { control_.stop = true; }

  void reduce(std::uint64_t slices, const PartSummer& sum_slice, std::vector<double>& sums) override {
    const nb::gil_scoped_acquire held;
    const nb::object summer = nb::cpp_function([&sum_slice](std::uint64_t slice) {
      const std::vector<double> own = [&] {
        const nb::gil_scoped_release released;
        return sum_slice(slice);
      }();
      return to_bytes(own);
    });
    nb::object total;
    try {
      total = deal_(slices, summer, to_bytes(sums), nb::cpp_function(&engine::checkpoint));
    } catch (const nb::python_error& error) {
      throw std::runtime_error(std::string("the cluster failed: ") + nb::str(error.value()).c_str());
    }
    if (total.is_none()) throw engine::Interrupted();
    const auto bytes = nb::cast<nb::bytes>(total);
    if (bytes.size() != sums.size() * sizeof(double))
      throw std::runtime_error("the workers ran another study");
    std::memcpy(sums.data(), bytes.c_str(), bytes.size());
  }

 private:
  nb::object on_open_;
  nb::object deal_;
  app::Console console_;
  engine::Control control_;
};

}  // namespace
}  // namespace natech::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro takes the module by value.
NB_MODULE(_core, module) {
  using natech::python::Call;
  const nb::exception<natech::InputError> input_error(module, "InputError", PyExc_ValueError);
  const nb::exception<natech::engine::Interrupted> interrupted(module, "Interrupted");
  input_error.attr("__module__") = "natech";
  input_error.attr("__doc__") = "A model or an option is at fault. The message is the command's.";
  module.attr("version") = nb::str(natech::io::version().data(), natech::io::version().size());
  nb::class_<Call>(module, "Call")
      .def(nb::init<const nb::dict&, nb::object, nb::object>(), nb::arg("files"),
           nb::arg("on_open") = nb::none(), nb::arg("deal") = nb::none())
      .def("answer", &Call::answer)
      .def("command", &Call::command)
      .def("stop", &Call::stop);
}
