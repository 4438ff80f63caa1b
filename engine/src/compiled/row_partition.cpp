#include "compiled/row_partition.hpp"

#include <bit>

namespace natech::engine {

void RowPartition::refine(const RowPartition& other) {
  const std::size_t rows = other.class_of.size();
  if (rows == 0 || classes == class_of.size()) return;
  class_of.resize(rows);
  // Where a slot for each pair of classes would take too long to clear, the slots form a hash table.
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Knuth's multiplicative hash
  constexpr std::uint32_t kEmpty = ~std::uint32_t{0};
  constexpr std::size_t kSlotsPerRow = 4;
  const std::size_t hashed_slots = std::bit_ceil(kSlotsPerRow * rows);
  const bool hashed = classes * other.classes > hashed_slots;
  const int shift = std::countl_zero(hashed_slots - 1);
  std::vector<std::uint32_t> slots(hashed ? hashed_slots : classes * other.classes, kEmpty);
  std::vector<std::uint64_t> pairs;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::uint64_t pair = class_of[row] * other.classes + other.class_of[row];
    std::size_t slot = hashed ? pair * kGoldenRatio >> shift : pair;
    while (hashed && slots[slot] != kEmpty && pairs[slots[slot]] != pair)
      slot = (slot + 1) & (hashed_slots - 1);
    if (slots[slot] == kEmpty) {
      slots[slot] = static_cast<std::uint32_t>(pairs.size());
      pairs.push_back(pair);
    }
    class_of[row] = slots[slot];
  }
  classes = pairs.size();
}

std::vector<std::size_t> RowPartition::first_rows() const {
  std::vector<std::size_t> first{0};
  for (std::size_t row = 0; first.size() < classes; ++row) {
    if (class_of[row] == first.size()) first.push_back(row);
  }
  return first;
}

RowPartition selected_tables(const FactorStack& stack, const StateColumns& columns) {
  RowPartition tables{stack.values->size() / stack.size};
  if (!stack.selectors.empty()) tables.class_of.resize(columns.rows);
  for (const auto& [observed, stride] : stack.selectors) {
    const std::vector<std::uint16_t>& states = columns.states[observed];
    for (std::size_t row = 0; row < columns.rows; ++row)
      tables.class_of[row] += static_cast<std::uint32_t>(states[row] * stride);
  }
  return tables;
}

}  // namespace natech::engine
