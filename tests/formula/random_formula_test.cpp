// A random tree gives its text and works out its own value, without the parser or the program.

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

#include "formula/small_network.hpp"

namespace natech::formula {
namespace {

enum Precedence { kOr, kAnd, kNot, kComparison, kSum, kProduct, kSign, kPower, kAtom };

struct Written {
  std::string text;
  double value = 0;
  Precedence precedence = kAtom;
  bool may_be_condition = false;
  bool is_constant = false;

  [[nodiscard]] std::string at(int least) const { return precedence < least ? "(" + text + ")" : text; }
};

double truth_of(double x) {
  return std::isnan(x) ? x : static_cast<double>(x != 0);
}

class RandomFormulas {
 public:
  explicit RandomFormulas(unsigned seed) : random_(seed) {
    inputs = {
        static_cast<double>(pick(3)), uniform(), uniform(), uniform(), uniform(), uniform(), uniform(), 1, 0};
  }

  Written any(int depth) {
    if (depth == 0) return leaf();
    switch (pick(8)) {
      case 0:
        return function(any(depth - 1));
      case 1:
        return comparison(any(depth - 1), depth);
      case 2:
        return logic(any(depth - 1), depth);
      case 3:
        return choice(any(depth - 1), depth);
      default:
        return arithmetic(any(depth - 1), depth);
    }
  }

  std::vector<double> inputs;

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  double uniform() { return static_cast<double>(pick(6000)) / 1000 - 2; }

  Written leaf() {
    const double number = std::abs(uniform());
    const std::vector<Written> leaves{{fmt::format("{}", number), number, kAtom, false, true},
                                      {"2", 2, kAtom, false, true},
                                      {"0", 0, kAtom, false, true},
                                      {"7%", 0.07, kAtom, false, true},
                                      {"k", -1.5, kAtom, false, true},
                                      {"Main", 1 - inputs[0] / 2},
                                      {"x", inputs[1]},
                                      {"y(t)", inputs[2]},
                                      {"Größe", inputs[3]},
                                      {"'Pump A'", inputs[4]},
                                      {"x(t - 1)", inputs[5]},
                                      {"sum(n * x(t-n) over n in 1..2)", inputs[5] + 2 * inputs[6]},
                                      {"half", inputs[1] / 2},
                                      {"Main == failed", inputs[0] == 2 ? 1.0 : 0.0, kComparison, true},
                                      {"'very low' != Main", inputs[0] != 1 ? 1.0 : 0.0, kComparison, true}};
    return leaves[pick(leaves.size())];
  }

  Written function(const Written& a) {
    const double x = a.value;
    const double even = std::abs(x) < 1e9 && std::abs(std::round(x) / x - 1) < 1e-15 ? std::round(x) : x;
    const std::vector<std::pair<std::string, double>> all{
        {"ln", std::log(x)},         {"log10", std::log10(x)},  {"exp", std::exp(x)},
        {"expm1", std::expm1(x)},    {"sqrt", std::sqrt(x)},    {"abs", std::abs(x)},
        {"floor", std::floor(even)}, {"ceil", std::ceil(even)}, {"sin", std::sin(x)},
        {"cos", std::cos(x)}};
    const auto& [name, value] = all[pick(all.size())];
    return {name + "(" + a.text + ")", value, kAtom, false, a.is_constant};
  }

  Written arithmetic(const Written& a, int depth) {
    const Written b = any(static_cast<int>(pick(depth)));
    const auto [x, y] = std::pair(a.value, b.value);
    const double power = b.is_constant && y == 2 ? x * x : std::isunordered(x, y) ? NAN : std::pow(x, y);
    const std::vector<Written> all{
        {a.at(kSum) + "+" + b.at(kProduct), x + y, kSum},
        {a.at(kSum) + " − " + b.at(kProduct), x - y, kSum},
        {a.at(kProduct) + " * " + b.at(kSign), x * y, kProduct},
        {a.at(kProduct) + "/" + b.at(kSign), x / y, kProduct},
        {a.at(kAtom) + "^" + b.at(kSign), power, kPower},
        {"-" + a.at(kSign) + " * " + b.at(kSign), -x * y, kProduct},
        {"max(" + a.text + ", " + b.text + ")", std::isunordered(x, y) ? NAN : std::max(x, y)},
        {"min(" + a.text + ", " + b.text + ")", std::isunordered(x, y) ? NAN : std::min(y, x)}};
    Written chosen = all[pick(all.size())];
    chosen.is_constant = a.is_constant && b.is_constant;
    return chosen;
  }

  Written comparison(const Written& a, int depth) {
    const Written b = any(static_cast<int>(pick(depth)));
    const auto [x, y] = std::pair(a.value, b.value);
    const std::vector<std::pair<std::string, bool>> all{{"==", x == y}, {"!=", x != y}, {"<", x < y},
                                                        {"<=", x <= y}, {">", x > y},   {">=", x >= y}};
    const auto& [sign, holds] = all[pick(a.may_be_condition || b.may_be_condition ? 2 : all.size())];
    return {a.at(kComparison) + sign + b.at(kSum), std::isunordered(x, y) ? NAN : static_cast<double>(holds),
            kComparison, true, a.is_constant && b.is_constant};
  }

  Written logic(const Written& a, int depth) {
    const Written b = any(static_cast<int>(pick(depth)));
    const double left = truth_of(a.value);
    const bool is_constant = a.is_constant && b.is_constant;
    const std::vector<Written> all{
        {a.at(kAnd) + " and " + b.at(kNot), left == 1 ? truth_of(b.value) : left, kAnd, true, is_constant},
        {a.at(kOr) + " or " + b.at(kAnd), left == 0 ? truth_of(b.value) : left, kOr, true, is_constant},
        {"not " + a.at(kNot), 1 - left, kNot, true, a.is_constant}};
    return all[pick(all.size())];
  }

  Written choice(const Written& condition, int depth) {
    const Written a = any(static_cast<int>(pick(depth)));
    const Written b = any(static_cast<int>(pick(depth)));
    const double chosen = condition.value != 0 ? a.value : b.value;
    return {fmt::format("if({}, {}, {})", condition.text, a.text, b.text),
            std::isnan(condition.value) ? NAN : chosen, kAtom, a.may_be_condition && b.may_be_condition,
            condition.is_constant && a.is_constant && b.is_constant};
  }

  std::mt19937 random_;
};

std::uint64_t bits(double value) {
  return std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value);
}

double one_case(const Program& program, Slot slot, const std::vector<double>& inputs) {
  std::vector<double> results;
  program.evaluate(inputs, results);
  return results[slot];
}

double last_of_block(const Program& program, Slot slot, const std::vector<double>& inputs) {
  std::vector<double> memory = program.memory();
  program.run(memory.data(), [&](std::size_t input, double* values) {
    std::fill_n(values, Program::kBlock, inputs[input]);
  });
  return memory[(slot + 1) * Program::kBlock - 1];
}

TEST(RandomFormulas, KeepTheirBitsWhenEvaluatedAppendedOrPrinted) {
  int finite = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    RandomFormulas random(seed);
    const Written written = random.any(static_cast<int>(seed % 7));
    SCOPED_TRACE(written.text);
    finite += std::isfinite(written.value) ? 1 : 0;
    Program program;
    SmallNetwork network(program);
    network.constants["k"] = -1.5;
    network.formulas["half"] = {"x / 2", {}};
    const Slot slot = network(written.text);
    ASSERT_EQ(bits(one_case(program, slot, random.inputs)), bits(written.value));
    ASSERT_EQ(bits(last_of_block(program, slot, random.inputs)), bits(written.value));
    const Slot printed = network(network.text(slot));
    ASSERT_EQ(bits(one_case(program, printed, random.inputs)), bits(written.value)) << network.text(slot);

    Program folded;
    Slot copy = slot;
    folded.append(program, {&copy, 1});
    ASSERT_EQ(bits(one_case(folded, copy, random.inputs)), bits(written.value));
    SmallNetwork plain(folded);
    const Slot reprinted = plain(plain.text(copy));
    ASSERT_EQ(bits(one_case(folded, reprinted, random.inputs)), bits(written.value)) << plain.text(copy);
  }
  EXPECT_GT(finite, 2000);
}

}  // namespace
}  // namespace natech::formula
