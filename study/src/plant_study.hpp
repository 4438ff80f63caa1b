#pragma once

#include "loaded_plant.hpp"
#include "natech/study/results.hpp"

namespace natech::study {

/// Everything that a plant asks for, as the mean over its uncertain numbers if it has any.
[[nodiscard]] PlantResult run_plant(Job& job, const LoadedPlant& loaded);

}  // namespace natech::study
