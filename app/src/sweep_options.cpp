#include "sweep_options.hpp"

#include <CLI/CLI.hpp>

namespace natech::app {

void define_sweep(CLI::App& app) {
  struct Option {
    const char* name;
    const char* form;  ///< null for a flag
    const char* help;
  };
  constexpr const char* kAsInRun = "As in natech run";
  constexpr Option kOptions[] = {
      {"FILE", "", "A plant or a network"},
      {"--vary", "PATH=VALUES", "'PATH=[1, 2, 5]', or with --cases PATH=1..5"},
      {"--cases", "N", "Draw a Latin hypercube, and not the full grid"},
      {"--output", "PATH", "Figures to keep: 'damage.units.*.rate'"},
      {"--out", "DIR", "Folder for the tables and the finished cases; default FILE-sweep"},
      {"--format", "NAME", "csv or parquet"},
      {"--json", nullptr, "Print one JSON document, and write nothing unless --out is given"},
      {"--scheduler", "ADDRESS", "Of a Dask cluster; default: this machine's cores"},
      {"--threads", "N", "Run at most this many cases at once here"},
      {"--set", "PATH=VALUE", kAsInRun},
      {"-e,--evidence", "X=STATE", kAsInRun},
      {"--do", "X=STATE", kAsInRun},
      {"--target", "X", kAsInRun},
      {"--filter", nullptr, kAsInRun},
      {"--method", "NAME", kAsInRun},
      {"--memory", "SIZE", kAsInRun},
      {"--tolerance", "ERROR", kAsInRun},
      {"--mission-time", "TIME", kAsInRun},
      {"--samples", "N", kAsInRun},
      {"--seed", "N", kAsInRun},
      {"--slices", "N", kAsInRun}};
  CLI::App& sweep =
      *app.add_subcommand("sweep", "Run a model over many values of its inputs; needs the Python package");
  sweep.allow_extras()->footer(std::string(kHowToGetPython));
  for (const auto& [name, form, help] : kOptions) {
    CLI::Option* option = form ? sweep.add_option(name)->type_name(form) : sweep.add_flag(name);
    option->description(help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

}  // namespace natech::app
