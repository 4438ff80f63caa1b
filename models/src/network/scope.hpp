#pragma once

#include "natech/formula/compiler.hpp"
#include "network/expansion.hpp"

namespace natech::models {

/// Gives the names in the formulas of one rule or result their meaning, and notes the nodes that they read.
/// Input i of the program is the state of `parents()[i]`.
class Scope : public formula::Compiler {
 public:
  struct Options {
    Owner owner = kFile;
    std::string user;                     ///< for messages, such as "node 'T1.Fire'"
    std::vector<engine::Parent> parents;  ///< the first inputs
    bool has_all_parents = false;         ///< the next input is then the slice, as the engine expects
    bool reads_samples = false;           ///< a node with a distribution stands for its sampled value
    bool is_midstep = false;              ///< `t` is the middle of the step that leads into the slice
    std::optional<std::size_t> slice;     ///< in an unrolled network, the one whose nodes are meant
    bool labels_numbers = false;          ///< a member's numbers are labelled like constants, to be shown
  };

  /// In place of a parent's lag, this says that the input is its sampled value, and not its state.
  static constexpr std::size_t kSampledValue = 1U << 31U;

  Scope(Expansion& expansion, formula::Program& program, Options options);
  ~Scope() override;

  using Compiler::compile;
  formula::Slot compile(const spec::Scalar& scalar);
  /// Nothing if it depends on a node or on the time.
  std::optional<double> try_number(const spec::Scalar& scalar);
  /// Throws unless it is a finite number that depends on neither. `what` names it in the message.
  double number(const spec::Scalar& scalar, std::string_view what);
  /// A constant, a formula or a member's number, as a formula would read it.
  formula::Slot read(const Symbol& definition, const Position& use);
  /// A parent's place among the inputs. It is added if it is new.
  std::size_t place_of(engine::Parent parent);
  formula::Slot state_of(engine::Parent parent);
  /// The node that a list or a key names: `X`, `X(t-1)`, or for `GROUP.X` that of each member.
  [[nodiscard]] std::vector<std::pair<Owner, engine::Parent>> find_nodes(const spec::Name& name);
  [[nodiscard]] bool defines(std::string_view name) const override;
  /// Whether this is the word `rest`, and no name of the file.
  [[nodiscard]] bool is_rest(const spec::Scalar& scalar);

  [[nodiscard]] const std::vector<engine::Parent>& parents() const { return options_.parents; }
  [[nodiscard]] Expansion& expansion() const { return expansion_; }
  [[nodiscard]] bool reads_slice() const { return reads_slice_; }
  using Compiler::program;

 private:
  /// What holds within one text.
  struct Frame {
    Owner owner = kFile;
    Owner self = kFile;
    std::size_t lag = 0;
    std::vector<std::pair<std::string_view, formula::Slot>> weights;  ///< of the links that are run over
  };

  formula::Slot resolve(const formula::Reference& name) override;
  std::optional<formula::Slot> compare_with_state(const formula::Reference& node,
                                                  const formula::Reference& state) override;
  [[nodiscard]] std::optional<formula::Fraction> as_fraction(std::string_view name) const override;
  void for_each_member(const formula::Reference& set, const std::function<void()>& visit) override;

  /// `lag` becomes 0 where the node that is found has no earlier slices.
  [[nodiscard]] std::optional<Symbol> find(std::string_view name, std::size_t& lag) const;
  [[nodiscard]] std::optional<formula::Slot> find_weight(std::string_view name) const;
  formula::Slot read_node(engine::Parent parent, const formula::Reference& name);
  formula::Slot read_definition(const Symbol& symbol, std::size_t lag, const std::function<Position()>& use);
  formula::Slot label(const Symbol& symbol, std::size_t lag, formula::Slot slot);
  [[nodiscard]] static bool is_added_word(std::string_view name);
  std::optional<formula::Slot> read_word(const formula::Reference& name, std::size_t lag);

  Expansion& expansion_;
  Options options_;
  Frame frame_;
  std::size_t slice_input_;
  std::unordered_map<std::uint64_t, std::size_t> places_;  ///< of the parents
  std::map<std::tuple<const spec::Definition*, Owner, std::size_t>, formula::Slot> definitions_;
  std::vector<Symbol> path_;         ///< the definitions being compiled, outermost first
  std::set<std::string> constants_;  ///< those of the file that were read
  std::size_t variable_reads_ = 0;   ///< of the variables of ranges in other texts
  bool reads_slice_ = false;
  bool has_read_samples_ = false;
};

/// Runs `build(scope)` into `program`, so that the input after the parents is the slice. That takes a second
/// pass where the slice is read. Returns the parents.
std::vector<engine::Parent> compile_with_slice(Expansion& expansion, formula::Program& program,
                                               Scope::Options options,
                                               const std::function<void(Scope&)>& build);

}  // namespace natech::models
