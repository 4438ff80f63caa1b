#include <cstring>

#include "core.hpp"
#include "natech/app/command_line.hpp"
#include "natech/engine/control.hpp"

namespace natech::python {
namespace {

/// One call of the engine, with what Python lends it. The GIL is held only inside those callbacks.
class Call : public engine::Cluster {
 public:
  Call(const nb::dict& files, nb::object on_open, nb::object reducer)
      : on_open_(std::move(on_open)), reducer_(std::move(reducer)) {
    console_.files = supplied_files(files);
    if (!reducer_.is_none()) console_.cluster = this;
    if (on_open_.is_none()) return;
    console_.on_open = [this](const std::filesystem::path& path) {
      const nb::gil_scoped_acquire held;
      on_open_(to_bytes(path.native()));
    };
  }

  /// `model`, if there is one, has the file that the words name.
  app::Answer answer(const nb::list& words, study::CompiledModel* model, bool maps) {
    app::Request request = request_of(words);
    request.maps = maps;
    app::Console console = console_;
    console.model = model;
    const nb::gil_scoped_release released;
    const engine::Controlled controlled(&control_);
    return {std::move(request), console};
  }

  int command(const nb::list& arguments) {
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
      total = reducer_(slices, summer, to_bytes(sums), nb::cpp_function(&engine::checkpoint));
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
  nb::object reducer_;
  app::Console console_;
  engine::Control control_;
};

}  // namespace

void define_call(nb::module_& module) {
  nb::class_<Call>(module, "Call")
      .def(nb::init<const nb::dict&, nb::object, nb::object>(), nb::arg("files"),
           nb::arg("on_open") = nb::none(), nb::arg("reducer") = nb::none())
      .def("answer", &Call::answer, nb::arg("words"), nb::arg("model") = nb::none(), nb::arg("maps") = true)
      .def("command", &Call::command)
      .def("stop", &Call::stop);
}

}  // namespace natech::python
