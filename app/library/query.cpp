#include "parts.hpp"

namespace natech {
namespace {

/// The command's limits.
constexpr std::size_t kMostSamples = 1'000'000'000'000;
constexpr std::uint64_t kLargestSeed = (std::uint64_t{1} << 53U) - 1;

std::uint64_t within(std::string_view what, std::uint64_t number, std::uint64_t least, std::uint64_t most) {
  if (number >= least && number <= most) return number;
  throw BadInput(fmt::format("{} {}: expected a whole number from {} to {}", what, number, least, most));
}

std::string list_text(const std::vector<double>& numbers) {
  std::vector<std::string> texts(numbers.size());
  std::ranges::transform(numbers, texts.begin(), exact_text);
  return '[' + join(texts) + ']';
}

}  // namespace

Query::Query() : parts_(std::make_unique<Parts>()) {}

Query::Query(const Query& other) : parts_(std::make_unique<Parts>(*other.parts_)) {}

Query& Query::operator=(const Query& other) {
  if (this != &other) *parts_ = *other.parts_;
  return *this;
}

Query::~Query() = default;

Query& Query::observe(const std::string& node, const std::string& state) {
  parts_->options.query.evidence.push_back(node + '=' + state);
  return *this;
}

Query& Query::observe_value(const std::string& node, double value) {
  return observe(node, exact_text(value));
}

Query& Query::observe_likelihood(const std::string& node, const std::vector<double>& likelihood) {
  return observe(node, list_text(likelihood));
}

Query& Query::force(const std::string& node, const std::string& state) {
  parts_->options.query.interventions.push_back(node + '=' + state);
  return *this;
}

Query& Query::force_distribution(const std::string& node, const std::vector<double>& probabilities) {
  return force(node, list_text(probabilities));
}

Query& Query::target(const std::string& node) {
  parts_->options.query.targets.push_back(node);
  return *this;
}

Query& Query::configuration(const std::string& name) {
  parts_->options.configuration = name;
  return *this;
}

Query& Query::slices(std::size_t count) {
  parts_->options.query.slices = within("slices", count, 1, io::limits::kSlices);
  return *this;
}

Query& Query::set(const std::string& path, const std::string& value) {
  parts_->options.changes.push_back(path + '=' + value);
  return *this;
}

Query& Query::set(const std::string& path, double value) {
  return set(path, exact_text(value));
}

Query& Query::method(Method method) {
  if (method == Method::kApproximate)
    throw BadInput("an approximation cannot be asked for; use Method::kExact or Method::kSampled");
  parts_->settings.method = method == Method::kExact ? engine::Method::kExact : engine::Method::kSample;
  return *this;
}

Query& Query::samples(std::size_t count) {
  parts_->settings.samples = within("samples", count, 1, kMostSamples);
  return *this;
}

Query& Query::seed(std::uint64_t seed) {
  parts_->settings.seed = within("seed", seed, 0, kLargestSeed);
  return *this;
}

Query& Query::threads(std::size_t count) {
  parts_->threads = count;
  return *this;
}

}  // namespace natech
