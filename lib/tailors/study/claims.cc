#include "tailors/study/claims.h"

#include <functional>

#include "tailors/base/json_object.h"
#include "tailors/report/geometric_mean.h"

namespace tailors::internal {
namespace {

// A figure of one matrix.
using Figure = std::function<double(const Json&)>;

Figure Get(const std::string& place) {
  return [pointer = Json::json_pointer(place)](const Json& matrix) {
    return matrix.at(pointer).get<double>();
  };
}

Figure Quotient(const std::string& top, const std::string& bottom) {
  return [=](const Json& matrix) { return Ratio(Get(top)(matrix), Get(bottom)(matrix)); };
}

Figure RateError(const std::string& place) {
  return [=](const Json& matrix) {
    return std::abs(Get(place)(matrix) - Get("/run/settings/y")(matrix));
  };
}

double Mean(const Json& matrices, const Figure& figure) {
  double sum = 0;
  for (const Json& matrix : matrices) sum += figure(matrix);
  return Ratio(sum, matrices.size());
}

double Geomean(const Json& matrices, const Figure& figure) {
  GeometricMean mean;
  for (const Json& matrix : matrices) mean.Add(figure(matrix));
  return mean.value();
}

Json Correlation(const Json& matrices, const Figure& x, const Figure& y) {
  const auto covariance = [&](const Figure& f, const Figure& g) {
    return Mean(matrices,
                [&, f_mean = Mean(matrices, f), g_mean = Mean(matrices, g)](const Json& matrix) {
                  return (f(matrix) - f_mean) * (g(matrix) - g_mean);
                });
  };
  const double spread = std::sqrt(covariance(x, x) * covariance(y, y));
  return matrices.size() < 3 || spread < 1e-18 ? Json() : Json(covariance(x, y) / spread);
}

// A list that every matrix has, averaged element by element.
Json Curve(const Json& matrices, const std::string& list, const char* x, const char* y,
           double (*average)(const Json&, const Figure&)) {
  Json curve = Json::array();
  for (const Json& point : matrices[0].at(Json::json_pointer(list))) {
    curve.push_back(Object(x, point[x], y,
                           average(matrices, Get(absl::StrCat(list, "/", curve.size(), "/", y)))));
  }
  return curve;
}

// Table 1. Utilisation is that of the stationary operands.
Json Strategies(const Json& matrices) {
  Json strategies = Json::array();
  for (const Json& result : matrices[0]["run"]["results"]) {
    const std::string at = absl::StrCat("/run/results/", strategies.size());
    strategies.push_back(
        Object("variant", result["variant"], "glb_utilisation",
               Mean(matrices, Get(at + "/buffers/glb/b/utilisation")), "pe_utilisation",
               Mean(matrices, Get(at + "/buffers/pe/a/utilisation")), "tax_tiles",
               Mean(matrices, Get(at + "/tax/tiles")), "tax_passes",
               Mean(matrices, Quotient(at + "/tax/nonzeros", "/run/workload/a/nonzeros"))));
  }
  return strategies;
}

// The geometric mean of the factor, either way, between our figures and the published ones.
Json Agreement(const Json& matrices) {
  Json compared = Json::array();
  for (const Json& matrix : matrices) {
    if (!matrix["published"].is_null() && matrix["published"]["same_size"])
      compared.push_back(matrix);
  }
  if (compared.empty()) return nullptr;
  Json agreement = Object("matrices", compared.size());
  for (const char* measure : {"speedup", "energy_ratio"}) {
    for (const char* gain : {"prescient", "overbooked", "overbooked_over_prescient"}) {
      const std::string place = absl::StrCat("/", measure, "/", gain);
      agreement[measure][gain] = Geomean(compared, [&](const Json& matrix) {
        const double factor = Quotient(place, "/published" + place)(matrix);
        return std::max(factor, 1 / factor);
      });
    }
  }
  return agreement;
}

Json Claims(const Json& matrices, const Json& y_sweep, const Json& error_by_k) {
  Json claims = Json::array();
  const auto add = [&](const char* source, const char* claim, const char* unit, Json paper,
                       Json ours) {
    claims.push_back(Object("source", source, "claim", claim, "unit", unit, "paper",
                            std::move(paper), "ours", std::move(ours)));
  };
  const auto geomean = [&](const char* place) { return Geomean(matrices, Get(place)); };
  const auto mean = [&](const char* place) { return Mean(matrices, Get(place)); };
  const auto error_at = [&](const Json& k) {
    return (*std::find_if(error_by_k.begin(), error_by_k.end(),
                          [&](const Json& point) { return point["k"] == k; }))["mean_error"];
  };
  // The least y that comes within 0.1% of the best.
  double most = 0;
  for (const Json& point : y_sweep) most = std::max(most, point["speedup"].get<double>());
  const Json& peak = *std::find_if(y_sweep.begin(), y_sweep.end(), [&](const Json& point) {
    return point["speedup"] >= 0.999 * most;
  });
  add("Fig. 1", "tile size over the largest occupancy", "ratio", 1627,
      Geomean(matrices, Quotient("/distribution/tile_size", "/distribution/occupancy/max")));
  add("Fig. 1", "largest occupancy over the 90th percentile", "ratio", 15.8,
      Geomean(matrices, Quotient("/distribution/occupancy/max", "/distribution/occupancy/p90")));
  add("Fig. 7", "speedup of OB over N", "ratio", 52.7, geomean("/speedup/overbooked"));
  add("Fig. 7", "speedup of OB over P", "ratio", 2.3,
      geomean("/speedup/overbooked_over_prescient"));
  add("Fig. 8", "energy saving of OB over N", "ratio", 22.5, geomean("/energy_ratio/overbooked"));
  add("Fig. 8", "energy saving of OB over P", "ratio", 2.5,
      geomean("/energy_ratio/overbooked_over_prescient"));
  add("Fig. 9a", "streaming overhead in DRAM traffic", "share", 0.26,
      mean("/streaming/glb/overhead"));
  add("Fig. 9b", "correlation of reuse with bumped share, GLB", "number", nullptr,
      Correlation(matrices, Get("/streaming/glb/bumped_share"),
                  Get("/streaming/glb/reused_share")));
  add("Fig. 9b", "correlation of reuse with bumped share, PE", "number", nullptr,
      Correlation(matrices, Get("/streaming/pe/bumped_share"), Get("/streaming/pe/reused_share")));
  add("Fig. 3a", "GLB traffic of a buffet over a Tailor, stationary tile", "ratio", nullptr,
      geomean("/buffet_over_tailor/pieces/glb"));
  add("Fig. 3b", "GLB traffic of a buffet over a Tailor, moving tile", "ratio", nullptr,
      geomean("/buffet_over_tailor/rescan/glb"));
  add("Fig. 10", "speedup of OB over P at y = 0", "ratio", 0.75, y_sweep.front()["speedup"]);
  add("Fig. 10", "speedup of OB over P at y = 100%", "ratio", nullptr, y_sweep.back()["speedup"]);
  add("Fig. 10", "the best fixed y", "share", 0.22, peak["y"]);
  add("Sec. 6.3", "speedup of best-y over P", "ratio", 4.8, geomean("/best_y/over_prescient"));
  add("Sec. 6.3", "speedup of best-y over OB", "ratio", 2.1, geomean("/best_y/over_overbooked"));
  add("Fig. 11", "overbooking rate of the initial estimate", "share", 0.199,
      mean("/swiftiles/initial_rate"));
  add("Fig. 11", "its mean absolute error", "share", 0.156,
      Mean(matrices, RateError("/swiftiles/initial_rate")));
  add("Fig. 11", "overbooking rate after scaling", "share", 0.106, mean("/swiftiles/scaled_rate"));
  add("Fig. 12", "mean absolute error at k = 10", "share", 0.058, error_at(10));
  add("Fig. 12", "mean absolute error with all tiles sampled", "share", 0.055, error_at("all"));
  return claims;
}

}  // namespace

Json SummariseReproduction(const Json& matrices) {
  const Json y_sweep = Curve(matrices, "/y_sweep", "y", "speedup", Geomean);
  const Json error_by_k = Curve(matrices, "/swiftiles/error_by_k", "k", "mean_error", Mean);
  return Object("matrices", matrices.size(), "strategies", Strategies(matrices), "y_sweep", y_sweep,
                "error_by_k", error_by_k, "agreement", Agreement(matrices), "claims",
                Claims(matrices, y_sweep, error_by_k));
}

}  // namespace tailors::internal
