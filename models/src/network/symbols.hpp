#pragma once

#include <span>
#include <unordered_map>

#include "natech/base/messages.hpp"
#include "natech/models/spec/network.hpp"

namespace natech::models {

/// Whose names are meant: a member's, by its number through all groups, or the file's.
using Owner = std::uint32_t;
inline constexpr Owner kFile = ~Owner{0};

/// What a name stands for.
struct Symbol {
  enum class Kind { kConstant, kFormula, kMemberNumber, kNode };

  Kind kind = Kind::kNode;
  Owner owner = kFile;
  const spec::Definition* definition = nullptr;  ///< of all but a node
  engine::NodeId node = 0;
};

/// The names of a network with its groups expanded. The file's own nodes come first, and then those of one
/// member after another.
class Symbols {
 public:
  /// Appends a node with only its name to `network` for each one that the spec has. The nodes that are
  /// already there are the file's too. Throws for names that clash.
  Symbols(const spec::Network& spec, engine::Network& network, Messages& messages);

  /// The owner's own name, or else the file's, or else `MEMBER.NAME`.
  [[nodiscard]] std::optional<Symbol> find(Owner owner, std::string_view name) const;
  /// For `GROUP.NODE`, that node of each member; else nothing.
  [[nodiscard]] std::vector<Symbol> find_in_group(std::string_view name) const;
  /// The names that `find` knows, for suggestions. Those with dots are there if `like` has one.
  [[nodiscard]] std::vector<std::string> known(Owner owner, std::string_view like) const;
  /// Whether other members of its group have this number, though this one has not.
  [[nodiscard]] bool lacks_number(Owner member, std::string_view name) const;

  [[nodiscard]] const std::string& member_name(Owner member) const {
    return members_[member].spec->name.text;
  }
  /// `MEMBER.NAME`, or the name alone for the file.
  [[nodiscard]] std::string qualified(Owner owner, std::string_view name) const;
  /// The members of a group of the spec.
  [[nodiscard]] const std::vector<Owner>& members(const spec::Group& group) const;
  [[nodiscard]] const spec::Group* find_group(std::string_view name) const;

  using Arcs = std::vector<const spec::Link::Arc*>;
  /// The arcs with this name by the member that they lead to, from whichever group; null if there is no link.
  [[nodiscard]] const std::vector<Arcs>* find_link(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> links_and_groups() const;

 private:
  /// In a group, `node` is the place among the group's nodes, or among its numbers.
  using Table = std::unordered_map<std::string_view, Symbol>;
  struct Member {
    const spec::Member* spec = nullptr;
    std::size_t group = 0;
    engine::NodeId first_node = 0;
    std::vector<const spec::Definition*> numbers;  ///< null where it has none
  };

  void add_group(const spec::Group& group, engine::Network& network, Messages& messages);
  void add_link(const spec::Link& link, Messages& messages);
  [[nodiscard]] std::optional<Symbol> find_own(Owner member, std::string_view name) const;

  const spec::Network& spec_;
  std::vector<std::string> earlier_names_;
  Table file_;
  std::vector<Table> groups_;
  std::vector<std::vector<Owner>> members_by_group_;
  std::vector<Member> members_;
  std::unordered_map<std::string_view, Owner> member_numbers_;
  std::map<std::string_view, std::vector<Arcs>> links_;
};

}  // namespace natech::models
