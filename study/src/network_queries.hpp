#pragma once

#include "few_cases.hpp"
#include "natech/models/sensitivity/constants.hpp"
#include "natech/study/compiled_model.hpp"
#include "simulations.hpp"

namespace natech::study {

/// The networks of one spec, asked one query after another. No network is copied for a query.
class NetworkQueries {
 public:
  NetworkQueries(Simulations& simulations, bool keeps_trees)
      : simulations_(&simulations), keeps_trees_(keeps_trees) {}

  /// Takes another spec, and keeps what still holds. With `only`, just the network of that configuration.
  void load(models::NetworkStudy study, const std::optional<std::string>& only);

  [[nodiscard]] NetworkResult infer(Job& job);
  /// Adds the validation and the fragility curves of the physics.
  [[nodiscard]] NetworkResult run(Job& job);
  [[nodiscard]] io::Prediction predict(Job& job, const CaseTable& cases, const std::string& target);

 private:
  /// What is kept beside a variant of the study.
  struct Kept {
    Solver solver;
    FewCases few_cases;
    std::optional<io::QueryOptionReader> reader;
    engine::Query query;  ///< the file's
    /// With physics: the network and the physics as the file has them, and the tables now in use.
    engine::Network declared;
    std::optional<learn::Physics> physics;
    std::shared_ptr<SimulatedPhysics> tables;
  };

  /// Gives each variant the job's query, and the tables that go with it.
  void prepare(Job& job);
  void settle_tables(const engine::Settings& settings, models::Variant& variant, Kept& kept);
  void add_evidence_file(Job& job);
  [[nodiscard]] models::KeepTables keep_tables(std::size_t variant) const;
  [[nodiscard]] models::NetworkAssessment solve(Job& job);
  [[nodiscard]] NetworkResult answer(Job& job, bool examines_physics);

  Simulations* simulations_;
  bool keeps_trees_;
  models::NetworkStudy study_;
  std::vector<Kept> kept_;
  std::shared_ptr<const models::NetworkStudy> shared_;  ///< a copy for the results; null once it is outdated
  std::optional<std::uint64_t> file_seed_;
  bool has_configurations_ = false;  ///< in the file, even if only one network is kept
};

[[noreturn]] void refuse_plant();

}  // namespace natech::study
