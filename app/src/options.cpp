#include "options.hpp"

#include <CLI/CLI.hpp>
#include <cmath>

#include "natech/base/text.hpp"
#include "natech/io/reading.hpp"
#include "natech/io/results.hpp"
#include "sweep_options.hpp"

namespace natech::app {
namespace {

/// Each use of a repeatable option takes one value, so that the file may come after it.
void add_repeatable(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                    const std::string& form, const std::string& help) {
  // One string at a time: for a list, CLI11 would split a value in square brackets.
  command
      .add_option_function<std::string>(
          name, [&values](const std::string& value) { values.push_back(value); }, help)
      ->trigger_on_parse()
      ->type_name(form);
}

/// Accepts 1e6 as well as 1000000, and neither 0x10 nor -1.
template <class Target>
CLI::Option* add_count(CLI::App& command, const std::string& name, Target& target, double least, double most,
                       const std::string& help) {
  const auto read = [&target, name, least, most](const std::string& text) {
    const std::optional<double> number = parse_number(text);
    if (!number || *number < least || *number > most || *number != std::floor(*number)) {
      throw InputError(
          fmt::format("{} {}: expected a whole number from {:.0f} to {:.0f}", name, text, least, most));
    }
    target = static_cast<std::size_t>(*number);
  };
  return command.add_option_function<std::string>(name, read, help)->type_name("N");
}

CLI::App& add_command(CLI::App& app, Request& request, const std::string& name, const std::string& help,
                      const std::string& file_help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option("FILE", request.file, file_help)->required()->type_name("");
  add_repeatable(command, "--set", request.set, "PATH=VALUE",
                 "Change a value of the file, such as resilience.step=5");
  add_count(command, "--samples", request.samples, 1, 1e12,
            "How many samples to draw, wherever something is sampled");
  add_count(command, "--seed", request.seed, 0, 0x1p53 - 1, "The seed of all random numbers; default 1");
  add_count(command, "--threads", request.threads, 1, 4096,
            "Use at most this many threads; results do not depend on it");
  command.add_option("--mission-time", request.mission_time, "Of an Open-PSA file, in hours; default 8760")
      ->type_name("TIME");
  if (name == "sample") return command;
  command.add_flag("--json", request.json,
                   "Print one JSON document, and write no report unless --out is given");
  if (name == "explain") return command;
  command
      .add_option("--memory", request.memory, "What exact inference may use, such as 512MiB; default 4GiB")
      ->type_name("SIZE");
  if (name == "predict") return command;
  command.add_option("--out", request.out, "Folder for report.html, result.json, CSV tables and SVG plots")
      ->type_name("DIR");
  command.add_option("--method", request.method, "auto (exact where it fits), exact or sample")
      ->type_name("NAME");
  command.add_flag("--timings", request.timings,
                   "Also give the seconds spent reading, compiling and solving");
  return command;
}

void add_scenario_options(CLI::App& command, Request& request) {
  add_repeatable(
      command, "--do", request.interventions, "X=STATE",
      "Force X=yes, 'X(3..5)=yes' or a distribution 'X=[0.4,0.6]', cutting the node from its parents");
  add_count(command, "--slices", request.slices, 1, 1e9, "The number of time slices of a dynamic network");
}

void add_case_options(CLI::App& command, Request& request) {
  add_scenario_options(command, request);
  add_repeatable(command, "--target", request.targets, "X", "Give only these nodes");
}

void add_prediction_options(CLI::App& command, Request& request) {
  command.add_option("CASES", request.data, "A CSV file, with a column for each node that is observed")
      ->required()
      ->type_name("");
  command
      .add_option_function<std::string>(
          "--target", [&request](const std::string& node) { request.scored = {node}; },
          "The node to predict: X, or 'X(3)' in one slice")
      ->required()
      ->type_name("X");
  add_repeatable(command, "-e,--evidence", request.evidence, "X=STATE",
                 "Observe this in every case that leaves the node blank");
  add_scenario_options(command, request);
  command.add_flag("--filter", request.filter, "Use only what is observed up to the target's slice");
}

void add_query_options(CLI::App& command, Request& request) {
  add_repeatable(command, "-e,--evidence", request.evidence, "X=STATE",
                 "Observe X=yes, 'X(3..5)=yes', 'X(30 min)=yes', a likelihood 'X=[0.8,0.2]', or a number "
                 "h=0.5; in a plant, 'T2(30)=burning' or 'T5(30)=safe'");
  command.add_option("--evidence-file", request.evidence_file, "Observations in the UAI evidence format")
      ->type_name("FILE");
  add_case_options(command, request);
  command.add_flag("--filter", request.filter, "Give each slice only the evidence up to it");
  command.add_flag("--mpe", request.mpe, "Also find the most probable explanation, or sequence");
  command
      .add_option("--sensitivity", request.sensitivity,
                  "Rank all table entries by their effect on this probability")
      ->type_name("X=STATE");
  command.add_flag("--importance", request.importance,
                   "Rank the basic events of each top gate, or target gate");
  CLI::Option* cut_sets = add_count(command, "--cut-sets", request.cut_sets, 1, 1e6,
                                    "Also find the minimal cut sets of up to ORDER events")
                              ->type_name("ORDER");
  add_count(command, "--list", request.listed_cut_sets, 0, 1e6,
            "List this many of the most probable cut sets; default 100")
      ->needs(cut_sets);
}

void add_data_options(CLI::App& command, Request& request) {
  command.add_option("DATA", request.data, "A CSV file of cases, with a column for each node")
      ->required()
      ->type_name("");
  command.add_option("--prior", request.prior, "none (maximum likelihood), uniform, or the file's tables")
      ->type_name("NAME");
  command
      .add_option("--equivalent-sample-size", request.equivalent_sample_size,
                  "How many cases the prior is worth in each row")
      ->type_name("N");
  add_count(command, "--iterations", request.iterations, 1, 1e9, "The most iterations of EM; default 1000");
}

void define_aids(CLI::App& app, Request& request) {
  CLI::App& init =
      *app.add_subcommand("init", "Write a commented starter file, and the schema for editors beside it");
  init.add_option("FILE", request.file, "Default: plant.yaml or network.yaml")->type_name("");
  init.add_flag_callback(
      "--network", [&request] { request.kind = "network"; }, "Start a network, and not a plant");
  CLI::App& schema = *app.add_subcommand("schema", "Print the JSON Schema of the model files, for editors");
  CLI::Option* kind = schema.add_option("KIND", request.kind, "Default: both")
                          ->check(CLI::IsMember({"plant", "network"}))
                          ->type_name("");
  schema.add_flag("--reference", request.reference, "Print a table of every key instead, as Markdown")
      ->excludes(kind);
  app.add_subcommand("completion", "Print a script that completes commands and options in a shell")
      ->add_option("SHELL", request.kind)
      ->required()
      ->check(CLI::IsMember({"bash", "zsh", "fish"}))
      ->type_name("");
}

void define(CLI::App& app, Request& request) {
  app.set_version_flag("--version", fmt::format("natech {}", io::version()));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(30);
  const std::string network = "A network: YAML, BIF, XDSL, NET, XMLBIF, UAI or Open-PSA";
  const std::string any = "A plant or a network";
  const auto add_configuration = [&](CLI::App& command) {
    command.add_option("--configuration", request.configuration, "Take the network under this configuration")
        ->type_name("NAME");
  };
  CLI::App& run =
      add_command(app, request, "run", "Compute everything that a file asks for, and write the report", any);
  add_query_options(run, request);
  run.add_option("--tolerance", request.tolerance,
                 "Sample a plant's fires until the performance has this standard error")
      ->type_name("ERROR");
  run.add_flag("--watch", request.watch, "Run again whenever the file, or one that it names, is saved");
  run.add_option("--scheduler", request.scheduler,
                 "Share the sampling of a plant's fires among the workers of a Dask cluster")
      ->type_name("ADDRESS");
  CLI::App& optimize =
      add_command(app, request, "optimize", "Find the best barriers for a budget", "A plant");
  optimize
      .add_option("--budget", request.budget, "The most to spend, in the currency of the barriers' costs")
      ->required()
      ->type_name("AMOUNT");
  optimize
      .add_option("--objective", request.objective,
                  "area (the largest resilience) or loss (the smallest final loss)")
      ->type_name("NAME");
  optimize
      .add_option("--configuration", request.configuration,
                  "Keep this configuration's barriers, and add to them")
      ->type_name("NAME");
  add_command(app, request, "check", "Validate a file without computing", any);
  CLI::App& explain = add_command(app, request, "explain",
                                  "Show a node's parents, formulas and table, as they were read", network);
  explain
      .add_option_function<std::string>(
          "NODE", [&request](const std::string& node) { request.scored = {node}; },
          "X, or 'X(3)' or 'X(30 min)' for one slice")
      ->required()
      ->type_name("");
  add_count(explain, "--slices", request.slices, 1, 1e9, "The number of time slices of a dynamic network");
  add_configuration(explain);
  app.add_subcommand("catalogue", "List the built-in data, with its sources")
      ->add_flag("--json", request.json, "Print all its values, as JSON");
  CLI::App& infer = add_command(app, request, "infer", "Query a network", network);
  add_query_options(infer, request);
  add_configuration(infer);
  CLI::App& predict = add_command(app, request, "predict",
                                  "Print a node's probabilities for each of many cases, as CSV", network);
  add_prediction_options(predict, request);
  add_configuration(predict);
  CLI::App& sample = add_command(app, request, "sample", "Print random cases of a network as CSV", network);
  add_case_options(sample, request);
  add_configuration(sample);
  CLI::App& convert = add_command(app, request, "convert",
                                  "Write a network, or a plant's dynamic network, in another format", any);
  convert.add_option("OUT", request.output, "Ends in .yaml, .bif, .xdsl, .net, .xmlbif, .uai or .dot")
      ->required()
      ->type_name("");
  add_count(convert, "--slices", request.slices, 1, 1e9, "Unroll a dynamic network over this many slices");
  add_configuration(convert);
  CLI::App& learn = add_command(app, request, "learn", "Fit a network's tables to cases", network);
  add_data_options(learn, request);
  learn.add_option("-o", request.output, "The learned network, in the format that its extension names")
      ->required()
      ->type_name("FILE");
  CLI::App& validate =
      add_command(app, request, "validate", "Measure how well a network foretells cases", network);
  add_data_options(validate, request);
  add_repeatable(validate, "--target", request.scored, "X[=STATE]",
                 "Score this node, by default from its observed ancestors");
  validate.get_option("--target")->required();
  add_repeatable(validate, "--given", request.given, "X,Y",
                 "Score from these nodes instead, which may be effects");
  add_count(validate, "--ahead", request.ahead, 0, 1e9, "Give only the slices K or more before the target's")
      ->type_name("K");
  add_count(validate, "--folds", request.folds, 2, 1e9,
            "Cross-validate: score each fold with tables learned from the others");
  define_sweep(app);
  define_aids(app, request);
}

}  // namespace

std::optional<Request> parse_arguments(std::vector<std::string> arguments,
                                       const std::function<void(std::string_view)>& print) {
  CLI::App app(
      "natech: Bayesian networks for the risk that floods, earthquakes and tsunamis bring to chemical plants",
      "natech");
  Request request;
  define(app, request);
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (!arguments.empty() && !arguments[0].starts_with('-') &&
      std::ranges::count(commands, arguments[0]) == 0) {
    throw InputError(printable(
        fmt::format("natech: unknown command '{}'; {}", arguments[0], suggestion(arguments[0], commands))));
  }
  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    std::ostringstream words;
    if (app.exit(error, words, words) != 0) throw InputError(printable(trim(words.str())));
    print(words.str());
    return {};
  }
  if (app.get_subcommands().empty()) throw InputError(app.help());
  request.command = app.get_subcommands().front()->get_name();
  return request;
}

std::vector<CommandWords> command_words() {
  CLI::App app;
  Request unused;
  define(app, unused);
  std::vector<CommandWords> commands;
  for (const CLI::App* command : app.get_subcommands({})) {
    CommandWords& words = commands.emplace_back(CommandWords{command->get_name()});
    for (const CLI::Option* option : command->get_options())
      words.options.insert(words.options.end(), option->get_lnames().begin(), option->get_lnames().end());
  }
  return commands;
}

}  // namespace natech::app
