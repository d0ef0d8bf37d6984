#ifndef TAILORS_TRACE_FACTS_JSON_H_
#define TAILORS_TRACE_FACTS_JSON_H_

#include "tailors/base/json.h"
#include "tailors/trace/trace.h"

// The JSON that trace files and results share. The readers throw Json::exception.
namespace tailors::internal {

Json ToJson(const ReorderFacts& facts);
Json ToJson(const Origin& origin);
Json ToJson(const Estimate& estimate);
Json ToJson(const Tiling& tiling);
Json ToJson(const Tax& tax);
Json ToJson(const WorkloadFacts& facts);

Estimate EstimateFromJson(const Json& json);
Origin OriginFromJson(const Json& json);
Tax TaxFromJson(const Json& json);
Tiling TilingFromJson(const Json& json);
WorkloadFacts FactsFromJson(const Json& json);

}  // namespace tailors::internal

#endif  // TAILORS_TRACE_FACTS_JSON_H_
