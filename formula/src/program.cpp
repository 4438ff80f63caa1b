#include "natech/formula/program.hpp"

#include <algorithm>
#include <bit>

namespace natech::formula {
namespace {

constexpr Slot kNoSlot = ~Slot{0};

std::size_t operand_count(Operation operation) {
  using enum Operation;
  switch (operation) {
    case kConstant:
    case kInput:
      return 0;
    case kNamed:
    case kLookup:
    case kIsState:
    case kNegate:
    case kLn:
    case kLog10:
    case kExp:
    case kExpm1:
    case kSqrt:
    case kAbs:
    case kFloor:
    case kCeil:
    case kSin:
    case kCos:
    case kNormalCdf:
    case kProbit:
    case kNot:
      return 1;
    case kAdd:
    case kSubtract:
    case kMultiply:
    case kDivide:
    case kPower:
    case kMod:
    case kMin:
    case kMax:
    case kLess:
    case kLessOrEqual:
    case kEqual:
    case kAnd:
    case kOr:
      return 2;
    case kIf:
      break;
  }
  return 3;
}

bool gives_condition(Operation operation) {
  using enum Operation;
  return operation == kLess || operation == kLessOrEqual || operation == kEqual || operation == kAnd ||
         operation == kOr || operation == kNot;
}

std::uint64_t bits_of(double value) {
  return std::bit_cast<std::uint64_t>(value);
}

bool same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(a, b, {}, bits_of, bits_of);
}

/// One round of multiplicative hashing, with the high half folded into the low one.
std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  hash = (hash ^ word) * kGoldenRatio;
  return hash ^ (hash >> 32U);
}

/// Whatever a label says.
std::uint64_t hash_of(const Program& program, const Program::Step& step) {
  auto hash = mixed(static_cast<std::uint64_t>(step.operation), std::rotl(bits_of(step.value), 32));
  for (const Slot operand : step.operands) hash = mixed(hash, operand);
  if (step.operation == Operation::kNamed) return hash;
  if (step.operation != Operation::kLookup) return mixed(hash, step.index);
  for (const double number : program.numbers(step)) hash = mixed(hash, std::rotl(bits_of(number), 32));
  return hash;
}

/// Whatever their labels say.
bool same_step(const Program& first, const Program::Step& a, const Program& second, const Program::Step& b) {
  if (a.operation != b.operation || a.operands != b.operands || a.is_condition != b.is_condition ||
      bits_of(a.value) != bits_of(b.value)) {
    return false;
  }
  if (a.operation == Operation::kLookup) return same_bits(first.numbers(a), second.numbers(b));
  return a.operation == Operation::kNamed || a.index == b.index;
}

}  // namespace

std::span<const Slot> Program::Step::reads() const {
  return std::span(operands).first(operand_count(operation));
}

Slot& Program::bucket_of(const Step& step) {
  const bool is_named = step.operation == Operation::kNamed;
  std::uint64_t hash = hash_of(*this, step);
  if (is_named) hash = mixed(hash, std::hash<std::string>()(label(step).name));
  for (;; ++hash) {
    Slot& bucket = buckets_[hash & (buckets_.size() - 1)];
    if (bucket == kNoSlot) return bucket;
    const Step& held = steps_[bucket];
    if (same_step(*this, held, *this, step) &&
        (!is_named ||
         (label(held).name == label(step).name && label(held).is_constant == label(step).is_constant))) {
      return bucket;
    }
  }
}

Slot Program::add(const Step& step) {
  constexpr std::size_t kFewestBuckets = 64;
  if (2 * steps_.size() >= buckets_.size()) {
    buckets_.assign(std::max(kFewestBuckets, std::bit_ceil(4 * steps_.size())), kNoSlot);
    for (Slot slot = 0; slot < steps_.size(); ++slot) bucket_of(steps_[slot]) = slot;
  }
  Slot& bucket = bucket_of(step);
  if (bucket == kNoSlot) {
    bucket = static_cast<Slot>(steps_.size());
    steps_.push_back(step);
  }
  return bucket;
}

Slot Program::add_folded(Step step) {
  const std::span<const Slot> operands = step.reads();
  step.is_known = std::ranges::all_of(operands, [&](Slot slot) { return steps_[slot].is_known; });
  if (!step.is_known) return add(step);
  const auto [a, b, c] = step.operands;
  step.value = compute(step, steps_[a].value, steps_[b].value, steps_[c].value);
  const bool folds = step.operation != Operation::kNamed &&
                     std::ranges::all_of(operands, [&](Slot slot) { return is_plain_constant(slot); });
  return folds ? constant(step.value, step.is_condition) : add(step);
}

Slot Program::constant(double value, bool is_condition) {
  return add({.is_condition = is_condition, .is_known = true, .value = value});
}

Slot Program::input(std::size_t index) {
  return add({.operation = Operation::kInput, .index = static_cast<std::uint32_t>(index)});
}

Slot Program::named(Slot slot, Label label) {
  const auto index = static_cast<std::uint32_t>(labels_.size());
  labels_.push_back(std::move(label));
  const Slot made = add_folded({.operation = Operation::kNamed,
                                .is_condition = steps_[slot].is_condition,
                                .operands = {slot},
                                .index = index});
  if (steps_[made].index != index) labels_.pop_back();
  return made;
}

Slot Program::lookup(Slot state, const std::vector<double>& numbers) {
  // The members of a group come in a row and have the same few tables.
  constexpr std::size_t kRecent = 8;
  std::size_t table = tables_.size() - std::min(tables_.size(), kRecent);
  while (table < tables_.size() && !same_bits(tables_[table], numbers)) ++table;
  if (table == tables_.size()) tables_.push_back(numbers);
  return add_folded(
      {.operation = Operation::kLookup, .operands = {state}, .index = static_cast<std::uint32_t>(table)});
}

Slot Program::is_state(Slot state, std::size_t wanted) {
  return add_folded({.operation = Operation::kIsState,
                     .is_condition = true,
                     .operands = {state},
                     .index = static_cast<std::uint32_t>(wanted)});
}

Slot Program::apply(Operation operation, Slot a, Slot b, Slot c) {
  if (operation == Operation::kPower && is_plain_constant(b) && value(b) == 2)
    return apply(Operation::kMultiply, a, a);
  const std::size_t count = operand_count(operation);
  const bool is_condition = operation == Operation::kIf ? steps_[b].is_condition && steps_[c].is_condition
                                                        : gives_condition(operation);
  return add_folded({.operation = operation,
                     .is_condition = is_condition,
                     .operands = {a, count > 1 ? b : 0, count > 2 ? c : 0}});
}

void Program::finish() {
  buckets_ = std::vector<Slot>();
  steps_.shrink_to_fit();
}

std::optional<double> Program::value(Slot slot) const {
  return steps_[slot].is_known ? std::optional(steps_[slot].value) : std::nullopt;
}

void Program::settle(Slot slot) {
  if (!is_plain_constant(slot) && (settled_.empty() || settled_.back() != slot)) settled_.push_back(slot);
}

void Program::visit_needed(std::span<const Slot> outputs,
                           const std::function<void(const Step&)>& visit) const {
  std::vector<bool> needed(steps_.size());
  for (const Slot output : outputs) needed[output] = true;
  for (std::size_t slot = steps_.size(); slot-- > 0;) {
    if (!needed[slot]) continue;
    visit(steps_[slot]);
    for (const Slot operand : steps_[slot].reads()) needed[operand] = true;
  }
}

std::vector<std::size_t> Program::inputs_of(std::span<const Slot> outputs) const {
  std::vector<std::size_t> inputs;
  visit_needed(outputs, [&](const Step& step) {
    if (step.operation == Operation::kInput) inputs.push_back(step.index);
  });
  std::ranges::sort(inputs);
  return inputs;
}

std::vector<const Label*> Program::labels_of(std::span<const Slot> outputs) const {
  std::vector<const Label*> labels;
  visit_needed(outputs, [&](const Step& step) {
    if (step.operation == Operation::kNamed) labels.push_back(&label(step));
  });
  return labels;
}

bool Program::operator==(const Program& other) const {
  return std::ranges::equal(steps_, other.steps_,
                            [&](const Step& a, const Step& b) { return same_step(*this, a, other, b); });
}

std::size_t Program::hash() const {
  std::uint64_t hash = 0;
  for (const Step& step : steps_) hash = mixed(hash, hash_of(*this, step));
  return hash;
}

}  // namespace natech::formula
