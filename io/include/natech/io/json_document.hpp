#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace natech::io {

/// Is told of the values of a document, in the order of its text.
class JsonVisitor {
 public:
  virtual ~JsonVisitor() = default;

  /// Also for a number that is not finite, which JSON cannot hold.
  virtual void null() = 0;
  virtual void boolean(bool value) = 0;
  virtual void integer(std::int64_t value) = 0;
  virtual void number(double value) = 0;
  virtual void text(std::string_view value) = 0;
  /// The last `count` values are the items of a list.
  virtual void list(std::size_t count) = 0;
  /// The last 2 `count` values are the keys and values of a map, in turns.
  virtual void map(std::size_t count) = 0;
};

/// A result under the names of its JSON. A caller that wants the values need not go through the text.
class JsonDocument {
 public:
  struct Tree;
  explicit JsonDocument(std::shared_ptr<const Tree> tree) : tree_(std::move(tree)) {}

  /// Ends with a line break.
  [[nodiscard]] std::string text() const;
  void visit(JsonVisitor& visitor) const;

 private:
  std::shared_ptr<const Tree> tree_;
};

}  // namespace natech::io
