#include <algorithm>

#include "case_study.hpp"
#include "natech/base/text.hpp"
#include "natech/models/spec/network.hpp"
#include "natech/study/jobs.hpp"

namespace natech::study {
namespace {

/// Whether the two hold from the same slice on, over parents with the same names and states.
bool same_family(const engine::Network& first, const engine::Conditional& a, const engine::Network& second,
                 const engine::Conditional& b) {
  return a.first_slice() == b.first_slice() &&
         std::ranges::equal(a.parents, b.parents, [&](const engine::Parent& x, const engine::Parent& y) {
           return first.parent_name(x) == second.parent_name(y) &&
                  first.nodes[x.node].states == second.nodes[y.node].states;
         });
}

const engine::Values& entries_of(const engine::Conditional& conditional) {
  return std::get<engine::ProbabilityTable>(conditional.rule).entries;
}

/// Gives a node of `network` the learned tables of node `n`, except where it has its own. Says whether it got
/// them all.
bool pass_on(const engine::Network& declared, const engine::Network& learned, engine::NodeId n,
             const engine::Network& network, engine::Node& node) {
  bool got_all = true;
  for (std::size_t k = 0; k < declared.nodes[n].conditionals.size(); ++k) {
    const engine::Conditional& old = declared.nodes[n].conditionals[k];
    if (!learn::is_learned(old)) continue;
    const auto own = std::ranges::find_if(node.conditionals, [&](const engine::Conditional& other) {
      return learn::is_learned(other) && same_family(declared, old, network, other) &&
             (!entries_of(other) || (entries_of(old) && *entries_of(old) == *entries_of(other)));
    });
    if (own == node.conditionals.end() || node.states != declared.nodes[n].states) {
      got_all = false;
    } else {
      own->rule = learned.nodes[n].conditionals[k].rule;
    }
  }
  return got_all;
}

void pass_on(Job& job, const engine::Network& declared, const models::Variant& base,
             models::Variant& variant) {
  std::map<std::string_view, engine::NodeId> ids;
  for (engine::NodeId n = 0; n < declared.nodes.size(); ++n) ids[declared.nodes[n].name] = n;
  std::vector<std::string> unlearned;
  for (engine::Node& node : variant.network.nodes) {
    const auto id = ids.find(node.name);
    if (id != ids.end() && !pass_on(declared, base.network, id->second, variant.network, node))
      unlearned.push_back(fmt::format("'{}'", node.name));
    if (std::ranges::any_of(node.conditionals,
                            [](const auto& own) { return learn::is_learned(own) && !entries_of(own); })) {
      throw InputError(fmt::format("configuration '{}' changes node '{}' without a table; give it one",
                                   variant.name, node.name));
    }
  }
  // Where nothing has a name, a configuration changes a table only by writing it out, and then plainly means
  // to.
  const bool has_names =
      !base.constants.empty() || !base.group_nodes.empty() || (base.spec && !base.spec->formulas.empty());
  if (unlearned.empty() || !has_names) return;
  job.warn(
      fmt::format("configuration '{}' changes the table of {}, so there it keeps the file's numbers and not "
                  "the learned ones; "
                  "check that those fit the data before you compare it with the others",
                  variant.name, enumerate(unlearned)));
}

}  // namespace

LearnedNetwork learn_tables(CompiledModel& model, Job& job, const std::string& path,
                            const learn::Fitting& fitting) {
  CaseStudy data = read_case_study(model, job, path, true);
  engine::Network& network = data.study.base.network;
  const engine::Network declared = network;
  learn::Learning learning =
      solve_cases(job, data, [&] { return fit(network, data.cases, fitting, job.settings); });
  warn_unless_converged(job, learning.converged, fitting);
  for (models::Variant& variant : data.study.configurations) pass_on(job, declared, data.study.base, variant);
  models::NetworkStudy learned = data.study;
  drop_queries(data);
  models::NetworkAssessment result = assess(data.study, job.settings);
  result.learning = std::move(learning);
  return {std::move(learned), result_of(std::move(data.study), std::move(result))};
}

}  // namespace natech::study
