#include "natech/io/optimum.hpp"
#include "output/json.hpp"

namespace natech::io {

JsonDocument OptimumOutput::json(const Provenance& provenance) const {
  Json front;
  for (const models::ScoredPlacement& placement : optimum.front) {
    Json entry{{"barriers", Json::object()}, {"cost", placement.cost}};
    for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
      for (const std::size_t u : placement.configuration.fitted[b])
        entry["barriers"][plant.barriers[b].name].push_back(plant.units[u].name);
    }
    put_figure(entry, "area", placement.area, optimum.sampled());
    put_figure(entry, "mean_performance", {1 - placement.mean_loss.value, placement.mean_loss.error},
               optimum.sampled());
    put_figure(entry, "final_loss", placement.final_loss, optimum.sampled());
    entry["proven"] = optimum.proven;
    front.push_back(std::move(entry));
  }
  Json document{{"name", plant.name},
                {"budget", goal.budget},
                {"objective", goal.objective == models::Objective::kArea ? "area" : "loss"}};
  document.update(method_json(optimum.histories));
  if (optimum.draws > 0) document.update({{"method", "sampled"}, {"draws", optimum.draws}});
  document.update({{"placements", optimum.tried}, {"best", front.back()}, {"front", front}});
  return finish_json(std::move(document), provenance);
}

}  // namespace natech::io
