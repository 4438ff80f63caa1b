#include "core.hpp"

namespace natech::python {
namespace {

/// Builds what `json.loads` would make of the document's text.
class ObjectBuilder : public io::JsonVisitor {
 public:
  [[nodiscard]] nb::object result() const { return stack_.back(); }

  void null() override { stack_.push_back(nb::none()); }
  void boolean(bool value) override { stack_.push_back(nb::bool_(value)); }
  void integer(std::int64_t value) override { stack_.push_back(nb::int_(value)); }
  void number(double value) override { stack_.push_back(nb::float_(value)); }
  void text(std::string_view value) override { stack_.push_back(to_str(value)); }

  void list(std::size_t count) override {
    nb::list items;
    for (std::size_t at = stack_.size() - count; at < stack_.size(); ++at) items.append(stack_[at]);
    replace_last(count, std::move(items));
  }

  void map(std::size_t count) override {
    nb::dict entries;
    for (std::size_t at = stack_.size() - 2 * count; at < stack_.size(); at += 2)
      entries[stack_[at]] = stack_[at + 1];
    replace_last(2 * count, std::move(entries));
  }

 private:
  void replace_last(std::size_t count, nb::object whole) {
    stack_.resize(stack_.size() - count);
    stack_.push_back(std::move(whole));
  }

  std::vector<nb::object> stack_;
};

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

nb::object values_of(const app::Answer& answer) {
  ObjectBuilder builder;
  without_gil([&] { return answer.json(); }).visit(builder);
  return builder.result();
}

/// The document's `marginals` where they are plain numbers, and otherwise None. A loop of queries asks for
/// little else, and building the whole document would take longer than the query.
nb::object static_marginals(const app::Answer& answer) {
  const study::NetworkResult* result = answer.network();
  if (!result || result->assessment.posterior.marginals.empty() || result->model->base.network.dynamic())
    return nb::none();
  const std::vector<std::vector<double>>& marginals = result->assessment.posterior.marginals;
  nb::dict by_node;
  for (std::size_t i = 0; i < marginals.size(); ++i) {
    const engine::Node& node = result->model->base.network.nodes[result->queries.front().targets[i]];
    nb::dict by_state;
    for (std::size_t s = 0; s < node.states.size(); ++s)
      by_state[to_str(node.states[s])] = nb::float_(marginals[i][s]);
    by_node[to_str(node.name)] = by_state;
  }
  return by_node;
}

}  // namespace

void define_answer(nb::module_& module) {
  using app::Answer;
  nb::class_<Answer>(module, "Answer")
      .def("json",
           [](const Answer& answer) { return to_str(without_gil([&] { return answer.json().text(); })); })
      .def("summary",
           [](const Answer& answer) { return to_str(without_gil([&] { return answer.summary(); })); })
      .def("page", [](const Answer& answer) { return to_str(without_gil([&] { return answer.page(); })); })
      .def("warnings", [](const Answer& answer) { return to_strs(answer.warnings()); })
      .def("values", &values_of)
      .def("static_marginals", &static_marginals);
}

}  // namespace natech::python
