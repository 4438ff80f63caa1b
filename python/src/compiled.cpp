#include <nanobind/ndarray.h>
#include <nanobind/stl/unique_ptr.h>

#include <thread>

#include "core.hpp"
#include "natech/engine/control.hpp"

namespace natech::python {
namespace {

/// Lets Ctrl-C stop a call that runs on Python's own thread. Python handles signals only on that thread, and
/// only when it is asked to, so the engine's checkpoints ask it now and then.
class SignalWatch {
 public:
  SignalWatch() {
    control_.poll = [this] { poll(); };
  }

  /// Runs `work` without the GIL.
  template <class Work>
  auto run(const Work& work) {
    try {
      const nb::gil_scoped_release released;
      const engine::Controlled controlled(&control_);
      return work();
    } catch (...) {
      if (raised_) std::rethrow_exception(raised_);
      throw;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  /// Shorter than anyone notices, and long beside the time that it takes to get the GIL.
  static constexpr std::chrono::milliseconds kInterval{50};

  void poll() {
    if (std::this_thread::get_id() != caller_ || raised_ || Clock::now() < next_) return;
    const nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) {
      raised_ = std::make_exception_ptr(nb::python_error());
      control_.stop = true;
    }
    next_ = Clock::now() + kInterval;
  }

  engine::Control control_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_ = Clock::now() + kInterval;
  std::exception_ptr raised_;
};

/// The text of a `str` in ASCII, which every encoding of a command line leaves as it is.
std::optional<std::string_view> ascii_text(nb::handle value) {
  if (!PyUnicode_CheckExact(value.ptr()) || !PyUnicode_IS_ASCII(value.ptr())) return {};
  return std::string_view(static_cast<const char*>(PyUnicode_DATA(value.ptr())),
                          PyUnicode_GET_LENGTH(value.ptr()));
}

/// What Python's `spell` makes of an option's value. Plain names and dicts of them do not go through it,
/// since that would take a fifth of a small query's time.
std::vector<std::string> option_values(nb::handle value, const nb::callable& spell) {
  if (value.is_none()) return {};
  if (const auto name = ascii_text(value); name && !name->empty()) return {std::string(*name)};
  const auto spelled = [&] { return words_of(nb::cast<nb::list>(spell(value))); };
  if (!PyDict_CheckExact(value.ptr())) return spelled();
  const auto entries = nb::borrow<nb::dict>(value);
  std::vector<std::string> assignments;
  assignments.reserve(entries.size());
  for (const auto& [key, item] : entries) {
    const auto node = ascii_text(key);
    const auto state = ascii_text(item);
    if (!node || !state) return spelled();
    assignments.emplace_back(*node).append(1, '=').append(*state);
  }
  return assignments;
}

/// `shared` with more options, which change too often to be parsed as a command line each time.
std::unique_ptr<app::Answer> answer_query(study::CompiledModel& model, const app::Request& shared,
                                          nb::handle evidence, nb::handle interventions, nb::handle targets,
                                          const nb::callable& spell) {
  app::Request request = shared;
  request.evidence = option_values(evidence, spell);
  request.interventions = option_values(interventions, spell);
  request.targets = option_values(targets, spell);
  return SignalWatch().run(
      [&] { return std::make_unique<app::Answer>(std::move(request), app::Console{.model = &model}); });
}

template <class Cell>
bool view_cells(const nb::handle& array, std::size_t rows, io::Frame::Column& column) {
  nb::ndarray<const Cell, nb::ndim<1>, nb::c_contig, nb::device::cpu> cells;
  if (!nb::try_cast(array, cells, false) || cells.size() != rows) return false;
  column.cells = std::span(cells.data(), rows);
  return true;
}

/// `column` gives an array of cells, their labels, and whether those stand for booleans. It keeps the arrays.
io::Frame frame_of(const nb::list& headings, std::size_t rows, const nb::callable& column) {
  return {"the DataFrame", words_of(headings), rows, [&column, rows](std::size_t place) {
            const nb::gil_scoped_acquire held;
            const nb::object parts = column(place);
            const nb::object array = parts[0];
            io::Frame::Column own{.labels = words_of(nb::cast<nb::list>(parts[1])),
                                  .booleans = nb::cast<bool>(parts[2])};
            if (!view_cells<std::int8_t>(array, rows, own) && !view_cells<std::int32_t>(array, rows, own) &&
                !view_cells<double>(array, rows, own))
              throw nb::type_error("a column needs an int8, an int32 or a float64 for each row");
            return own;
          }};
}

/// The target's states, their probabilities row by row, and the warnings.
nb::tuple predict_frame(study::CompiledModel& model, const app::Request& request, const nb::list& headings,
                        std::size_t rows, const nb::callable& column) {
  const study::CaseTable cases = frame_of(headings, rows, column);
  io::Prediction prediction;
  std::vector<std::string> warnings;
  SignalWatch().run([&] {
    app::with_model(request, {.model = &model}, [&](study::CompiledModel& own, study::Job& job) {
      prediction = own.predict(job, cases, request.scored.front());
      engine::checkpoint();
      warnings = job.reading.warnings();
    });
  });
  const std::vector<double>& probabilities = prediction.probabilities;
  return nb::make_tuple(to_strs(prediction.states),
                        nb::bytearray(probabilities.data(), probabilities.size() * sizeof(double)),
                        to_strs(warnings));
}

}  // namespace

void define_compiled(nb::module_& module) {
  nb::class_<app::Request>(module, "Request").def("__init__", [](app::Request* self, const nb::list& words) {
    new (self) app::Request(request_of(words));
  });
  nb::class_<study::CompiledModel>(module, "Compiled")
      .def(
          "__init__",
          [](study::CompiledModel* self, const nb::bytes& path, const nb::dict& files, bool keeps_trees) {
            new (self) study::CompiledModel({from_bytes(path), supplied_files(files)},
                                            keeps_trees ? study::Use::kQueries : study::Use::kCases);
          },
          nb::arg("path"), nb::arg("files"), nb::arg("keeps_trees"))
      .def("infer", &answer_query, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg())
      .def("predict", &predict_frame);
}

}  // namespace natech::python
