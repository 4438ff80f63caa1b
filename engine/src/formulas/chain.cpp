#include "formulas/chain.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace natech::engine {
namespace {

/// How far the place in a table over `scope` moves with the state of `variable`; 0 if the scope lacks it.
std::size_t stride_of(VariableId variable, const Scope& scope, const Cardinalities& cardinalities) {
  const auto at = std::ranges::find(scope, variable);
  if (at == scope.end()) return 0;
  return static_cast<std::size_t>(table_size({at + 1, scope.end()}, cardinalities));
}

Scope without(Scope scope, VariableId variable) {
  std::erase(scope, variable);
  return scope;
}

/// Both of its passes go from the last helper back, so that all which reads a helper is settled before it.
class Simplifier {
 public:
  Simplifier(Chain chain, std::size_t row_length)
      : cardinalities_(chain.cardinalities()),
        inputs_(chain.inputs.size()),
        maps_(std::move(chain.helpers)),
        row_length_(row_length) {
    maps_.push_back(std::move(chain.result));
  }

  Chain run() && {
    backwards([&](VariableId helper) { merge_states(helper); });
    backwards([&](VariableId helper) {
      if (!is_worth_keeping(helper)) substitute(helper);
    });
    Chain chain{{cardinalities_.begin(), cardinalities_.begin() + inputs_}};
    Scope renamed(readers_.size());
    for (VariableId v = 0; v < inputs_; ++v) renamed[v] = v;
    for (std::size_t m = 0; m < maps_.size(); ++m) {
      for (VariableId& v : maps_[m].scope) v = renamed[v];
      if (m + 1 == maps_.size() || readers_[inputs_ + m].empty()) continue;
      renamed[inputs_ + m] = static_cast<VariableId>(inputs_ + chain.helpers.size());
      chain.helpers.push_back(std::move(maps_[m]));
    }
    chain.result = std::move(maps_.back());
    return chain;
  }

 private:
  template <class Visit>
  void backwards(const Visit& visit) {
    readers_.assign(cardinalities_.size(), {});
    add_reader(maps_.back());
    for (auto helper = static_cast<VariableId>(cardinalities_.size()); helper-- > inputs_;) {
      if (!readers_[helper].empty()) visit(helper);
      if (!readers_[helper].empty()) add_reader(map_of(helper));
    }
  }

  void add_reader(IndexMap& map) {
    for (const VariableId v : map.scope) {
      if (std::ranges::find(readers_[v], &map) == readers_[v].end()) readers_[v].push_back(&map);
    }
  }

  IndexMap& map_of(VariableId helper) { return maps_[helper - inputs_]; }

  void merge_states(VariableId helper) {
    const std::size_t states = cardinalities_[helper];
    IndexMap merged{.count = 1, .indices = std::vector<std::uint32_t>(states)};
    for (const IndexMap* reader : readers_[helper]) {
      const std::size_t stride = stride_of(helper, reader->scope, cardinalities_);
      for (const std::size_t start :
           places_in(reader->scope, without(reader->scope, helper), cardinalities_)) {
        if (merged.count == states) return;
        refine(merged, [&](std::size_t state) { return reader->indices[start + state * stride]; });
      }
    }
    for (IndexMap* reader : readers_[helper]) {
      const std::size_t stride = stride_of(helper, reader->scope, cardinalities_);
      const std::size_t blocks = reader->indices.size() / (states * stride);
      std::vector<std::uint32_t> indices(blocks * merged.count * stride);
      for (std::size_t block = 0; block < blocks; ++block) {
        for (std::size_t state = 0; state < states; ++state) {
          std::copy_n(&reader->indices[(block * states + state) * stride], stride,
                      &indices[(block * merged.count + merged.indices[state]) * stride]);
        }
      }
      reader->indices = std::move(indices);
    }
    IndexMap& own = map_of(helper);
    for (std::uint32_t& index : own.indices) index = merged.indices[index];
    own.count = cardinalities_[helper] = merged.count;
    if (own.count > 1) return;
    own = {.count = 1, .indices = {0}};
    substitute(helper);
  }

  /// Of a dense factor that gives the values of `map` over `scope`.
  [[nodiscard]] double entries(const Scope& scope, const IndexMap& map) const {
    return table_size(scope, cardinalities_) *
           static_cast<double>(&map == &maps_.back() ? row_length_ : map.count);
  }

  [[nodiscard]] bool is_worth_keeping(VariableId helper) {
    const IndexMap& own = map_of(helper);
    double kept = entries(own.scope, own);
    double removed = 0;
    for (const IndexMap* reader : readers_[helper]) {
      const Scope scope = united(without(reader->scope, helper), own.scope);
      if (table_size(scope, cardinalities_) > kLargestIndexMap) return true;
      kept += entries(reader->scope, *reader);
      removed += entries(scope, *reader);
    }
    return kept <= removed;
  }

  /// Makes the helper's readers read what it reads.
  void substitute(VariableId helper) {
    const IndexMap& own = map_of(helper);
    for (IndexMap* reader : std::exchange(readers_[helper], {})) {
      Scope scope = united(without(reader->scope, helper), own.scope);
      const std::size_t stride = stride_of(helper, reader->scope, cardinalities_);
      const std::vector<std::uint32_t> own_places = places_in(own.scope, scope, cardinalities_);
      std::vector<std::uint32_t> indices = places_in(reader->scope, scope, cardinalities_);
      for (std::size_t i = 0; i < indices.size(); ++i)
        indices[i] = reader->indices[indices[i] + own.indices[own_places[i]] * stride];
      reader->scope = std::move(scope);
      reader->indices = std::move(indices);
      add_reader(*reader);
    }
  }

  Cardinalities cardinalities_;
  std::size_t inputs_;
  std::vector<IndexMap> maps_;  ///< the helpers, and last the result
  std::size_t row_length_;
  std::vector<std::vector<IndexMap*>> readers_;  ///< by variable
};

}  // namespace

Cardinalities Chain::cardinalities() const {
  Cardinalities all = inputs;
  all.reserve(inputs.size() + helpers.size());
  for (const IndexMap& helper : helpers) all.push_back(helper.count);
  return all;
}

std::vector<Scope> Chain::scopes() const {
  std::vector<Scope> all;
  all.reserve(helpers.size() + 1);
  for (std::size_t h = 0; h < helpers.size(); ++h)
    all.emplace_back(helpers[h].scope).push_back(static_cast<VariableId>(inputs.size() + h));
  all.push_back(result.scope);
  return all;
}

double Chain::helper_entries() const {
  double entries = 0;
  for (const IndexMap& helper : helpers) entries += static_cast<double>(helper.indices.size() * helper.count);
  return entries;
}

Chain simplified(Chain chain, std::size_t row_length) {
  return chain.helpers.empty() ? std::move(chain) : Simplifier(std::move(chain), row_length).run();
}

Values dense(const IndexMap& map) {
  std::vector<double> values(map.indices.size() * map.count);
  for (std::size_t i = 0; i < map.indices.size(); ++i) values[i * map.count + map.indices[i]] = 1;
  return share(std::move(values));
}

std::vector<std::uint32_t> places_in(const Scope& part, const Scope& whole,
                                     const Cardinalities& cardinalities) {
  std::vector<std::uint32_t> places(static_cast<std::size_t>(table_size(whole, cardinalities)));
  std::size_t done = 1;  // the combinations of the variables after the present one
  for (std::size_t i = whole.size(); i-- > 0; done *= cardinalities[whole[i]]) {
    const auto stride = static_cast<std::uint32_t>(stride_of(whole[i], part, cardinalities));
    for (std::size_t at = done; at < done * cardinalities[whole[i]]; ++at)
      places[at] = places[at - done] + stride;
  }
  return places;
}

Scope united(const Scope& a, const Scope& b) {
  Scope both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

Numbering::Numbering(std::size_t most_keys) : buckets_(std::bit_ceil(2 * most_keys + 2)) {}

std::uint32_t Numbering::operator()(std::uint64_t key) {
  // Multiplicative hashing. Doubles that are whole numbers differ in their high bits only, so those are
  // folded down first.
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t at = (key ^ (key >> 29U)) * kGoldenRatio >> std::countl_zero(mask);;
       at = (at + 1) & mask) {
    if (buckets_[at] == 0) {
      keys_.push_back(key);
      buckets_[at] = static_cast<std::uint32_t>(keys_.size());
    }
    if (keys_[buckets_[at] - 1] == key) return buckets_[at] - 1;
  }
}

}  // namespace natech::engine
