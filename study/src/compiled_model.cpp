#include "natech/study/compiled_model.hpp"

#include <algorithm>
#include <list>

#include "model_file.hpp"
#include "network_queries.hpp"
#include "plant_study.hpp"

namespace natech::study {

/// Which networks of a file a call needs: all, or the one of this name. The base has none.
using Selection = std::optional<std::string>;

/// All that a spec depends on, besides its file.
struct SpecKey {
  Selection selection;
  std::vector<std::string> changes;
  std::string mission_time;
  std::size_t slices = 0;
  double memory = 0;  ///< a plant's fault trees are solved within it

  bool operator==(const SpecKey&) const = default;
};

/// A spec with what has been worked out for it. One call uses it at a time.
struct Workspace {
  std::optional<SpecKey> key;  ///< none until a spec has been read
  io::Reading reading;
  std::optional<LoadedPlant> plant;
  NetworkQueries network;
};

/// With two, calls that change something can alternate with calls that do not, and neither reads again.
constexpr std::size_t kSpecsPerSelection = 2;

/// Lends each call a workspace, so that calls from several threads do not wait for each other.
class CompiledModel::Workspaces {
 public:
  Workspaces(Origin origin, Use use) : file(std::move(origin), use), use_(use) {}

  /// Runs `work` on a workspace that has the job's spec.
  template <class Work>
  auto with(Job& job, Selection selection, const Work& work) {
    SpecKey key{std::move(selection), job.options.changes, job.options.mission_time, job.options.query.slices,
                job.settings.budget.bytes};
    std::list<Workspace> lent = take(key);
    try {
      load(job, std::move(key), lent.front());
      auto result = work(lent.front());
      give_back(lent);
      return result;
    } catch (const InputError&) {
      give_back(lent);  // after any other failure it may be half changed, and is dropped
      throw;
    }
  }

  ModelFile file;

 private:
  /// The one that has this spec, or else one to change, or else a new one.
  std::list<Workspace> take(const SpecKey& key) {
    const std::lock_guard lock(mutex_);
    auto chosen = std::ranges::find_if(idle_, [&](const Workspace& own) { return own.key == key; });
    if (chosen == idle_.end()) {
      std::size_t alike = 0;
      for (auto own = idle_.begin(); own != idle_.end(); ++own) {
        if (own->key->selection == key.selection && ++alike >= kSpecsPerSelection) chosen = own;
      }
    }
    std::list<Workspace> lent;
    if (chosen == idle_.end()) {
      lent.push_back({.network = NetworkQueries(simulations_, use_ == Use::kQueries)});
    } else {
      lent.splice(lent.begin(), idle_, chosen);
    }
    return lent;
  }

  void give_back(std::list<Workspace>& lent) {
    const std::lock_guard lock(mutex_);
    if (lent.front().key) idle_.splice(idle_.begin(), lent);
  }

  void load(Job& job, SpecKey key, Workspace& workspace) {
    if (workspace.key == key) {
      job.file = file.path();
      job.reading = workspace.reading;
      return;
    }
    Spec spec = file.read(job);
    if (auto* plant = std::get_if<LoadedPlant>(&spec)) {
      workspace.plant = std::move(*plant);
    } else {
      workspace.network.load(std::get<models::NetworkStudy>(std::move(spec)), key.selection);
      workspace.plant.reset();
    }
    workspace.reading = job.reading;
    workspace.key = std::move(key);
  }

  Use use_;
  Simulations simulations_;
  std::mutex mutex_;
  std::list<Workspace> idle_;  ///< the one that was used last comes first
};

CompiledModel::CompiledModel(Origin origin, Use use)
    : workspaces_(std::make_unique<Workspaces>(std::move(origin), use)) {}

CompiledModel::~CompiledModel() = default;

ModelFile& CompiledModel::file() {
  return workspaces_->file;
}

RunResult CompiledModel::run(Job& job) {
  return workspaces_->with(job, std::nullopt, [&](Workspace& workspace) -> RunResult {
    if (workspace.plant) return run_plant(job, *workspace.plant);
    return workspace.network.run(job);
  });
}

NetworkResult CompiledModel::infer(Job& job) {
  return workspaces_->with(job, job.options.configuration, [&](Workspace& workspace) {
    if (workspace.plant) refuse_plant();
    return workspace.network.infer(job);
  });
}

io::Prediction CompiledModel::predict(Job& job, const CaseTable& cases, const std::string& target) {
  return workspaces_->with(job, job.options.configuration, [&](Workspace& workspace) {
    if (workspace.plant) refuse_plant();
    return workspace.network.predict(job, cases, target);
  });
}

}  // namespace natech::study
