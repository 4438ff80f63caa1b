// The figures of a result are the real numbers in its JSON, and their paths are its keys. Whole numbers, such
// as a count of samples, are not figures.

#include "output/json.hpp"

namespace natech::io {
namespace {

using models::FigurePath;

/// Calls `visit(path, figure)` in the order of the document. The items of a list share its path.
template <class Visit>
void for_each_figure(Json& json, FigurePath& path, const Visit& visit) {
  if (json.is_number_float()) visit(path, json);
  if (!json.is_structured()) return;
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (json.is_object()) path.push_back(item.key());
    for_each_figure(*item, path, visit);
    if (json.is_object()) path.pop_back();
  }
}

/// The figures of `drawn`, in the order of `shape`. One that it lacks, as in a shorter F/N curve, is 0.
void read_figures(const Json& shape, const Json& drawn, std::vector<double>& figures) {
  static const Json lacking;
  if (shape.is_number_float()) figures.push_back(drawn.is_number() ? drawn.get<double>() : 0);
  if (!shape.is_structured()) return;
  // The two nearly always have their keys in one order, which spares a search for each.
  auto next = drawn.is_structured() ? drawn.begin() : drawn.end();
  for (auto own = shape.begin(); own != shape.end(); ++own) {
    if (next != drawn.end() && (shape.is_array() || own.key() == next.key())) {
      read_figures(*own, *next++, figures);
    } else {
      const bool elsewhere = shape.is_object() && drawn.contains(own.key());
      read_figures(*own, elsewhere ? drawn.at(own.key()) : lacking, figures);
    }
  }
}

/// `shape`, with one percentile in the place of each figure.
Json percentile_json(Json shape, const models::Uncertainty& uncertainty, double models::Percentiles::*which) {
  std::map<FigurePath, std::size_t> written;
  FigurePath root;
  for_each_figure(shape, root, [&](const FigurePath& path, Json& figure) {
    figure = uncertainty.percentiles.at(path).at(written[path]++).*which;
  });
  return shape;
}

}  // namespace

models::FigureListing list_figures(const models::Plant& plant, const models::Assessment& at_means) {
  Json shape = assessment_json(plant, at_means, Detail::kOfEveryDraw);
  models::FigureListing listing;
  FigurePath root;
  for_each_figure(shape, root, [&](const FigurePath& path, const Json&) {
    if (listing.entries.empty() || listing.entries.back().path != path) listing.entries.push_back({path});
    ++listing.entries.back().figures;
  });
  listing.read = [&plant, shape = std::move(shape)](const models::Assessment& draw) {
    std::vector<double> figures;
    read_figures(shape, assessment_json(plant, draw, Detail::kOfEveryDraw), figures);
    return figures;
  };
  return listing;
}

Json uncertainty_json(const models::PlantResult& result) {
  const models::Uncertainty& uncertainty = *result.uncertainty;
  const Json shape = assessment_json(result.plant, uncertainty.at_means, Detail::kOfEveryDraw);
  Json json;
  json["mean"] = assessment_json(result.plant, result.assessment, Detail::kOfEveryDraw);
  json["p5"] = percentile_json(shape, uncertainty, &models::Percentiles::p5);
  json["p50"] = percentile_json(shape, uncertainty, &models::Percentiles::p50);
  json["p95"] = percentile_json(shape, uncertainty, &models::Percentiles::p95);
  json["samples"] = uncertainty.draws;
  json["at_means"] = assessment_json(result.plant, uncertainty.at_means, Detail::kFull);
  return json;
}

}  // namespace natech::io
