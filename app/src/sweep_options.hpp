#pragma once

#include <string_view>

namespace CLI {
class App;
}

namespace natech::app {

inline constexpr std::string_view kHowToGetPython =
    "Sweeps and --scheduler come with the Python package. In natech's sources, run scripts/package and\n"
    "pip install build/dist/*.whl, and then use the natech command that pip installs.";

/// The Python package runs sweeps. Their options are here for help and completion, and a test holds the two
/// lists against each other.
void define_sweep(CLI::App& app);

}  // namespace natech::app
