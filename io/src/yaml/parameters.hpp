#pragma once

#include "keys/types.hpp"
#include "natech/models/spec/parameters.hpp"

namespace natech::io {

namespace spec = models::spec;

/// What tells the values of a document apart. Copies by an alias or by `defaults` have the same origin.
using Origin = std::tuple<const Source*, std::size_t, std::size_t>;
[[nodiscard]] inline Origin origin_of(const Position& position) {
  return {position.source.get(), position.line, position.column};
}

/// Whether a value is `{distribution: {…}}` and nothing else, so that it cannot be a map by name.
[[nodiscard]] bool is_uncertain_input(const Value& value);

/// Reads the numbers of a plant, plain or uncertain, as the parameters of its spec.
class ParameterReader {
 public:
  /// Numbers the distributions of the document in their order, on which their draws depend.
  explicit ParameterReader(const Value& root);

  [[nodiscard]] spec::Number read(const Value& value, const Number& type);
  [[nodiscard]] spec::Number read(const Value& value, const Count& type);
  /// A number that comes from a table, a word or a default. It is never read again.
  [[nodiscard]] spec::Number constant(double value, const Position& position = {});
  /// For a count that must be known while reading. A distribution stands for its mean, with a warning.
  [[nodiscard]] std::size_t count_now(Reading& reading, const Value& value, const Count& type);

  /// The key's number, or else its default. Throws if it is wrong, or if there is neither.
  template <class Type>
  [[nodiscard]] spec::Number get(const Fields& fields, const TypedKey<Type>& key) {
    const Value* given = fields.find(key);
    return given ? read(*given, key) : constant(static_cast<double>(fields.get(key)));
  }
  /// Like `get`, but an error is kept. The number is then of no use, and reading will fail.
  template <class Type>
  [[nodiscard]] spec::Number operator()(const Fields& fields, const TypedKey<Type>& key) {
    spec::Number number;
    fields.reading().attempt([&] { number = get(fields, key); });
    return number;
  }
  template <class Type>
  [[nodiscard]] std::optional<spec::Number> operator()(const Fields& fields, const Optional<Type>& key) {
    if (!fields.find(key)) return std::nullopt;
    return (*this)(fields, static_cast<const TypedKey<Type>&>(key));
  }

  /// Reads a list of [key, value] pairs. `expected` says what one is, for the message.
  [[nodiscard]] std::vector<spec::TableRow> read_pairs(const std::vector<Value>& rows, const Number& key,
                                                       const Number& value, std::string_view expected);
  /// Says that a message names this value's place, so that a change of it must be read from the document.
  void pin(const Value& value);

  std::vector<spec::Parameter> parameters;
  std::vector<spec::UncertainInput> inputs;
  /// By parameter, how a new plain value for it is read; empty where none can be.
  std::vector<std::function<double(const Value&)>> readers;

 private:
  void find_inputs(const Value& value);
  spec::Number add_uncertain(const Value& value, Dimension dimension, const Range& range);
  spec::Number add(spec::Parameter parameter, std::function<double(const Value&)> reader);

  std::map<Origin, std::size_t> input_at_;
};

}  // namespace natech::io
