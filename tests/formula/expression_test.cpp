#include <gtest/gtest.h>

#include <cmath>

#include "formula/small_network.hpp"

namespace natech::formula {
namespace {

double value_of(const std::string& text) {
  return evaluate({text, {}}, {{"a", 3},
                               {"over", 5},
                               {"in", 2},
                               {"sum", 7},
                               {"if", 11},
                               {"t", 13},
                               {"T1.Fire", 1},
                               {"it's", 4},
                               {"水深", 6},
                               {"order", 8}});
}

/// The error for a scalar with this `text`, which is `written` in the file after `p: `.
std::string error_of(const std::string& text, const std::string& written) {
  try {
    Program program;
    SmallNetwork(program).compile({text, {std::make_shared<Source>(Source{"f", "# \np: " + written}), 2, 4}});
  } catch (const LocatedError& error) {
    return error.what();
  }
  return "";
}

TEST(Expression, Values) {
  const std::vector<std::pair<std::string, double>> cases{
      {"-a^2", -9},
      {"2^-a", 0.125},
      {"2^3^2", 512},
      {"2^-1*4", 2},
      {"not a == 2", 1},
      {"a == 3 == 1", 1},
      {"2 * not a - 3", 2},
      {"not -a > 0", 1},
      {"1. + .5", 1.5},
      {"1e−2", 0.01},
      {"a−1", 2},
      {"水深 / order", 0.75},
      {"2and.5", 1},
      {"7% * 1", 0.07},
      {"over + in * sum - if + t", 21},
      {"sum(over * n over n in in..a)", 25},
      {"T1.Fire + 'T1'.Fire + 'it''s' + \"it's\"", 10},
      {"if(a,1,0)", 1},
      {"if(a > 5, ln(-1), 2)", 2},
      {"mod(7,2)", 1},
      {"ceil(2.1 / 0.3) + floor(0.3 / 0.1) + mod(0.9, 0.3) + mod(0.3, 0.1)", 10},
      {"ceil(1 + 1e-14) + ceil(1e-300) + mod(1e15 + 1, 2)", 4},
      {"mod(-7, 3)", 2},
      {"mod(7, -3)", -2},
      {"floor(-1.5) * ceil(1.5)", -4},
      {"product(n over n in 1..5)", 120},
      {"sum(sum(m over m in 1..n) over n in 1..3)", 10},
      {"min((n - a)^2 over n in -2..2)", 1},
      {"sum(a over a in 1..a) + a", 9},
      {"any(n over n in 4..4) + all(n over n in 0..4)", 1},
      {"sum(n > 0 over n in 1..1) >= 1", 1},
      {"sum(n over n in 1..0) + any(n over n in 1..0)", 0},
      {"product(n over n in 1..0) + all(n over n in 1..0)", 2},
      {"max(n over n in 1..0) < -1e308 and min(n over n in 1..0) > 1e308", 1}};
  for (const auto& [text, value] : cases) EXPECT_EQ(value_of(text), value) << text;
  std::string long_sum = "0";
  for (int i = 0; i < 100'000; ++i) long_sum += " + a";
  EXPECT_EQ(value_of(long_sum), 300'000);
  EXPECT_EQ(value_of(std::string(400, '(') + "a" + std::string(400, ')')), 3);
}

TEST(Expression, TheNormalDistributionKeepsItsDigitsInTheLowerTail) {
  // From scipy.special.ndtr.
  EXPECT_NEAR(value_of("normal_cdf(-10)") / 7.61985302416047e-24, 1, 1e-13);
  EXPECT_NEAR(value_of("probit(-25)") / 4.906713927147908e-198, 1, 1e-12);
  EXPECT_EQ(value_of("probit(5)"), 0.5);
}

TEST(Expression, AFilesNameWinsOverAnAddedFunctionOnlyForAnEarlierSlice) {
  Program program;
  SmallNetwork network(program);
  network.inputs = {"Main", "t", "floor", "floor(t-1)", "exp", "exp(t-1)"};
  for (const auto& [text, printed] :
       std::map<std::string, std::string>{{"floor(t-1)", "floor(t-1)"},
                                          {"floor(t) + floor", "floor(t) + floor"},
                                          {"floor(t - floor)", "floor(t - floor)"},
                                          {"ceil(t-1)", "ceil(t - 1)"},
                                          {"exp(t-1)", "exp(t - 1)"},
                                          {"'exp'(t-1)", "exp(t-1)"}}) {
    EXPECT_EQ(network.text(network(text)), printed);
  }
}

TEST(Expression, NamesLeaveOutFunctionsAndTheVariablesOfRanges) {
  EXPECT_EQ(Expression("pi * sum(n * X(t-n) over n in 1..last) + ln(a)", {}).names(),
            (std::vector<std::string>{"X", "last", "a"}));
}

TEST(Expression, AMistakeGetsItsColumnAndARemedy) {
  // A $ marks the place.
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x $= 1", "equality is =="},
      {"x $=> 1", "write >="},
      {"x $<> 1", "write !="},
      {"x $&& y", "write 'and'"},
      {"$!x", "write 'not'"},
      {"x $** 2", "power with ^"},
      {"x$[t-1]", "X(t-1)"},
      {"x $≥ 1", "write >="},
      {"x $% 2", "mod(a, b)"},
      {"x($t+1)", "later slice"},
      {"x($3)", "one fixed slice"},
      {"x(t-$dt)", "a lag counts slices"},
      {"x(t-$0.5)", "whole number"},
      {"$x(y + 1)", "put a *"},
      {"2$(y + 1)", "such as *"},
      {"t > 30 $min", "no units"},
      {"$sum(x)", "needs 'over'"},
      {"$sum(x, y)", "needs 'over'"},
      {"sum(x $for n in 1..2)", "over n in"},
      {"sum(x over $)", "needs a name"},
      {"sum(x over n in 1$)", "two dots"},
      {"sum(x over n in 1..$y)", "cannot depend on a node"},
      {"sum(x over n in 1..$2.5)", "whole number"},
      {"sum(x over n in $1..1e9)", "keep it to"},
      {"sum(x over $pumps)", "no groups"},
      {"$exp(x over tank)", "use sum"},
      {"1 < x $< 2", "a < b and b < c"},
      {"1 + $log(x)", "ln or log10"},
      {"$sqr(x)", "did you mean 'sqrt'"},
      {"if $x then 1 else 0", "if(condition, a, b)"},
      {"1 $if x else 0", "if(condition, a, b)"},
      {"$if(x, 1)", "if(condition, a, b)"},
      {"x $AND y", "small letters"},
      {"2 * TK-102.$Fire", "'TK-102'.Fire"},
      {"Pump $A", "'Pump A'"},
      {"exp$(x + (1)", "close this one"},
      {"x$)", "remove this one"},
      {"x > 0$,5", "decimal point"},
      {"max(x, 0$,5)", "decimal point"},
      {"if(x, 0$,5, 1)", "decimal point"},
      {"exp(0$,5)", "decimal point"},
      {"x +$", "incomplete"},
      {"x + $* y", "a value is missing"},
      {"x $'a", "side by side"},
      {"x + $'a", "never closed"},
      {"$1e999", "out of range"},
      {"x + $z", "unknown name 'z'"},
      {"2 * $Fier(t-1)", "unknown name 'Fier'"}};
  for (auto [text, remedy] : cases) {
    const std::size_t place = text.find('$');
    text.erase(place, 1);
    const std::string error = error_of(text, text);
    EXPECT_TRUE(error.starts_with(fmt::format("f:2:{}: ", place + 4))) << error;
    EXPECT_NE(error.find(remedy), std::string::npos) << text << ": " << error;
  }
}

TEST(Expression, ThePlaceIsFoundInAnyKindOfScalar) {
  const auto place = [](const std::string& text, const std::string& written) {
    const std::string error = error_of(text, written);
    return error.substr(0, error.find(' '));
  };
  EXPECT_EQ(place("x + z", "\"x + z\""), "f:2:9:");
  EXPECT_EQ(place("'Pump A' + z", "'''Pump A'' + z'"), "f:2:18:");
  EXPECT_EQ(place("\"x\"\n+ z", R"("\"x\"\n+ z")"), "f:2:14:");
  EXPECT_EQ(place("x + y + z\n", ">  # z\n  x + y\n  + z\n"), "f:4:5:");
  EXPECT_EQ(place("x + z", "&z x +\n   z"), "f:3:4:");
  EXPECT_EQ(place("x + z", R"("\x78 + z")"), "f:2:4:");
  EXPECT_NE(error_of("max(x", "max(x, y)}").find("double quotes"), std::string::npos);
  EXPECT_NE(error_of("max(x", "\"max(x\", y: 1}").find("close this one"), std::string::npos);
}

}  // namespace
}  // namespace natech::formula
