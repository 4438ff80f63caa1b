#include <gtest/gtest.h>

#include <cmath>

#include "formula/small_network.hpp"
#include "natech/base/text.hpp"

namespace natech::formula {
namespace {

class Programs : public testing::Test {
 protected:
  /// The formula after `append`, with `k` replaced.
  std::string with_k(const std::string& text, double k) {
    network.constants["k"] = 2;
    Slot slot = network(text);
    folded = Program();
    folded.append(program, {&slot, 1}, [&](const Program::Step& step) {
      const bool is_k = step.operation == Operation::kNamed && program.label(step).name == "k";
      return is_k ? std::optional(folded.constant(k)) : std::nullopt;
    });
    return SmallNetwork(folded).text(slot);
  }

  Program program;
  Program folded;
  SmallNetwork network{program};
};

TEST_F(Programs, EqualStepsAreMadeOnceAlsoAfterFinish) {
  const Slot first = network("exp(x + 1) * y");
  const std::size_t size = program.steps().size();
  program.finish();
  EXPECT_EQ(network("(exp(x+1))*y"), first);
  EXPECT_EQ(program.steps().size(), size);
  EXPECT_NE(network("0"), network("-0"));
}

TEST_F(Programs, AReplacedConstantFoldsAndDropsTheBranchThatDoesNotApply) {
  network.formulas["twice"] = {"2 * k", {}};
  EXPECT_EQ(with_k("if(twice > 5, x, y) + twice", 3), "x + 6");
  EXPECT_EQ(std::ranges::count(folded.steps(), Operation::kInput, &Program::Step::operation), 1);
  EXPECT_EQ(with_k("k > 1 and x > 0", 0), "0");
  EXPECT_EQ(with_k("k > 1 and x > 0", 3), "x > 0");
  EXPECT_EQ(with_k("k or x", 0), "not not x");
  EXPECT_EQ(with_k("x^k + 3^k", 3), "x^3 + 27");
}

TEST_F(Programs, ProgramsAreEqualWhateverTheirLabelsSay) {
  const auto compiled = [](const std::string& name, double value) {
    Program own;
    SmallNetwork names(own);
    names.constants[name] = value;
    names("Main * " + name);
    return own;
  };
  EXPECT_TRUE(compiled("a", 2) == compiled("b", 2));
  EXPECT_EQ(compiled("a", 2).hash(), compiled("b", 2).hash());
  EXPECT_FALSE(compiled("a", 2) == compiled("a", 3));
}

TEST_F(Programs, BlameFollowsTheBranchThatApplies) {
  network.formulas = {
      {"root", {"sqrt(x)", {}}}, {"logarithm", {"ln(x)", {}}}, {"outer", {"1 + if(y, root, logarithm)", {}}}};
  const Slot slot = network("outer > 0");
  std::vector<double> results;
  program.evaluate(std::vector<double>{0, -1, 0}, results);
  EXPECT_EQ(program.blame(results, slot)->name, "logarithm");
  program.evaluate(std::vector<double>{0, -1, 1}, results);
  EXPECT_EQ(program.blame(results, slot)->name, "root");
  program.evaluate(std::vector<double>{0, 1, 1}, results);
  EXPECT_EQ(program.blame(results, slot), nullptr);
}

TEST_F(Programs, TheConstantsOfARangeAreKnownToHaveShapedIt) {
  network.constants = {{"last", 3}, {"factor", 2}};
  const Slot slot = network("sum(factor * x^n over n in 1..last - 1)");
  EXPECT_EQ(network.text(slot), "2 * x^1 + 2 * x^2");
  ASSERT_EQ(program.labels_of(program.settled()).size(), 1U);
  EXPECT_EQ(program.labels_of(program.settled()).front()->name, "last");
}

TEST_F(Programs, PrintingNeedsNoMoreBracketsThanTheFormula) {
  network.formulas["Q"] = {"x * y", {}};
  for (const char* text :
       {"-x^2", "(-x)^2", "x^-y", "(x^y)^t", "x^y^t", "x - (y - t)", "x - y - t", "x / (y * t)",
        "not x == y + 1 or t", "(x or y) and not t", "max(x, y, min(t, 1e-7))", "Main != 'very low'",
        "Q >= 15", "'Pump A' * x(t-2) + T1.Fire", "if(x < y, probit(x), mod(y, 2))"}) {
    EXPECT_EQ(network.text(network(text)), replace_all(text, "not x == y + 1", "x != y + 1"));
  }
  EXPECT_EQ(network.text(network("Q")), "x * y");
  EXPECT_EQ(quoted_name("pump's"), "'pump''s'");
  for (const char* name : {"pi", "not", "2", "a-b", "a.", ""}) EXPECT_FALSE(is_plain_name(name)) << name;
}

TEST_F(Programs, ASumOverAHundredThousandMembersIsCompiledAppendedAndPrinted) {
  network.members = 100'000;
  Slot slot = network("sum(if(member, 2 + x, 3 * member) over tank)");
  folded.append(program, {&slot, 1});
  std::vector<double> results;
  folded.evaluate(std::vector<double>(network.inputs.size() + network.members, 1), results);
  EXPECT_EQ(results[slot], 300'000);
  EXPECT_GT(network.text(network("sum(member over tank)")).size(), 100'000U);
}

TEST_F(Programs, FormulasThatDoubleAtEachLevelEndInAnError) {
  network.formulas["f0"] = {"x + sum(n over n in 1..1000)", {}};
  Slot slot = program.input(1);
  for (int level = 1; level < 60; ++level) {
    network.formulas[fmt::format("f{}", level)] = {fmt::format("f{0} + sin(f{0})", level - 1), {}};
    slot = program.apply(Operation::kAdd, slot, program.apply(Operation::kSin, slot));
  }
  EXPECT_THROW((void)network.text(slot), TooLarge);
  EXPECT_THROW(network("f59"), LocatedError);
  EXPECT_EQ(network.text(network("f1")), "f0 + sin(f0)");
}

}  // namespace
}  // namespace natech::formula
