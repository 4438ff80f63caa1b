#pragma once

#include <mutex>
#include <tuple>

#include "natech/learn/case_frequency.hpp"
#include "natech/models/hazard/site_case.hpp"
#include "natech/models/resilience/network_study.hpp"

namespace natech::models {

/// Damage is the true state of a node, in a network that is given the unit's and the hazard's values.
struct NetworkFragility {
  std::shared_ptr<const Variant> model;
  engine::NodeId target = 0;
  /// For constants and inputs of the network, expressions in those values.
  std::map<std::string, formula::Expression> set;
  std::vector<engine::NodeId> named_shared;
  /// The nodes that are drawn once for the whole site: the random ones among those and their causes.
  std::vector<engine::NodeId> shared;
  bool own_chance = true;  ///< whether the target has any other random cause

  /// Whether `set` uses this value.
  [[nodiscard]] bool reads(const std::string& name) const;
};

struct DamageEstimate {
  double probability = 0;
  /// If sampled. In a drawn case of the site it leaves out what shows in the scatter between such cases.
  std::optional<double> standard_error;
};

/// Evaluates network fragilities, on any thread. Those with the same network and values share one
/// computation, and all get the same draws, so that differences between units are not noise.
class NetworkFragilities {
 public:
  explicit NetworkFragilities(const engine::Settings& settings) : settings_(settings) {}

  [[nodiscard]] const engine::Settings& settings() const { return settings_; }

  /// With the network's number of samples over `divisor`. Drawn cases of the site share out twice as many.
  [[nodiscard]] DamageEstimate operator()(const NetworkFragility& fragility,
                                          const formula::NamedValues& values, std::size_t divisor,
                                          const SiteCase& site, std::size_t unit);

 private:
  /// The fragility with other values for `constants`, which the network's tables are made from.
  [[nodiscard]] NetworkFragility with_built_in(const NetworkFragility& fragility,
                                               const formula::NamedValues& constants);
  [[nodiscard]] DamageEstimate estimate(const NetworkFragility& fragility, formula::NamedValues held,
                                        std::size_t divisor, const SiteCase& site) const;
  /// For one of many drawn cases, between which the `varying` ones of the held values differ.
  [[nodiscard]] DamageEstimate estimate_briefly(const NetworkFragility& fragility, formula::NamedValues held,
                                                const std::set<std::string>& varying, std::size_t divisor,
                                                const SiteCase& site, std::size_t unit);

  engine::Settings settings_;
  std::mutex mutex_;
  std::map<
      std::tuple<const Variant*, engine::NodeId, formula::NamedValues, formula::NamedValues, std::size_t>,
      DamageEstimate>
      known_;
  std::map<std::tuple<std::shared_ptr<const Variant>, engine::NodeId, formula::NamedValues>,
           learn::CaseFrequency>
      compiled_;
  std::map<std::pair<const Variant*, formula::NamedValues>, std::shared_ptr<const Variant>> recompiled_;
};

}  // namespace natech::models
