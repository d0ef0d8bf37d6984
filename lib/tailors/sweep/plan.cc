#include "tailors/sweep/plan.h"

#include <unistd.h>

#include <charconv>
#include <map>
#include <numeric>
#include <queue>

#include "tailors/base/files.h"
#include "tailors/base/hash.h"
#include "tailors/base/json_object.h"
#include "tailors/base/parallel.h"
#include "tailors/base/version.h"
#include "tailors/config/setting_table.h"
#include "tailors/io/checkpoint/bundle.h"
#include "tailors/report/documents/compare_document.h"
#include "tailors/report/documents/document.h"
#include "tailors/report/documents/network_document.h"

namespace tailors::internal {
namespace {

constexpr const char* kPlanSchema = "tailors.sweep-plan/1";

// File names need not be UTF-8, so their exact bytes are kept beside the text where it differs.
void PutName(Json& object, const std::string& key, const std::string& name) {
  object[key] = name;
  if (Json::parse(DumpJson(name)) != name) object[key + "_hex"] = absl::BytesToHexString(name);
}

std::string GetName(const Json& object, const std::string& key) {
  if (!object.contains(key + "_hex")) return object.at(key);
  // Abseil's decoder has another signature in each of the versions that we build with.
  const std::string hex = object.at(key + "_hex");
  std::string name;
  for (size_t i = 0; i + 2 <= hex.size(); i += 2) {
    uint8_t byte = 0;
    std::from_chars(&hex[i], &hex[i] + 2, byte, 16);
    name.push_back(static_cast<char>(byte));
  }
  return name;
}

// Adds the plan's keys to `content`, an object.
Json Content(const Plan& plan, Json content = Json::object()) {
  Json inputs = Json::array();
  for (const Plan::Input& input : plan.inputs) {
    Json item = Object("bytes", input.matrix.bytes, "shard", input.shard);
    PutName(item, "path", input.matrix.path);
    PutName(item, "name", input.matrix.name);
    if (!input.matrix.layer.empty()) item["layer"] = input.matrix.layer;
    if (!input.own.empty()) item["own"] = input.own;
    inputs.push_back(std::move(item));
  }
  Extend(content, "model_version", plan.model_version, "shards", plan.shards, "points", plan.points,
         "inputs", std::move(inputs));
  if (plan.lineup) content["lineup"] = JsonOf(*plan.lineup);
  if (plan.network) content["network"] = JsonOf(*plan.network);
  return content;
}

void AssignShards(Plan& plan) {
  std::vector<size_t> order(plan.inputs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return plan.inputs[a].matrix.bytes > plan.inputs[b].matrix.bytes;
  });
  using Shard = std::pair<Count, Count>;  // Bytes, number.
  std::priority_queue<Shard, std::vector<Shard>, std::greater<>> lightest;
  for (Count shard = 1; shard <= plan.shards; ++shard) lightest.emplace(0, shard);
  for (const size_t i : order) {
    const auto [bytes, shard] = lightest.top();
    lightest.pop();
    plan.inputs[i].shard = shard;
    lightest.emplace(bytes + plan.inputs[i].matrix.bytes + 1, shard);
  }
}

// A file that cannot be read has no hash. Its layer fails when it is run.
std::string HashOfOwnSettings(const NetworkLayer& layer, FileHashes& hashes) {
  std::string facts = absl::StrCat(layer.n.value_or(0));
  for (const auto& [key, value] : layer.own)
    absl::StrAppend(&facts, "\n", key, "=", value,
                    key == "b" && IsFile(value) ? HashOfMatrixAt(value, hashes).value_or("") : "");
  return HashOf(facts);
}

absl::StatusOr<std::string> HashOfPoint(const Settings& point,
                                        const std::map<std::string, std::string>& revisions,
                                        FileHashes& hashes) {
  TAILORS_ASSIGN_OR_RETURN(const std::string b_hash,
                           IsFile(point.b) ? HashOfMatrixAt(point.b, hashes) : std::string());
  std::string facts = DumpJson(point.ToJson()) + b_hash;
  std::vector<std::string> names = point.variants;
  for (const char* key : {"keep", "cache.policy"})
    names.push_back(AssignmentText(*FindSetting(key).value(), point));
  for (const std::string& name : names) {
    if (revisions.contains(name)) absl::StrAppend(&facts, "\n", revisions.at(name));
  }
  return HashOf(facts);
}

std::string PartPath(const std::string& folder, const Plan& plan, Count shard) {
  return absl::StrCat(folder, "/parts/", shard, "-of-", plan.shards, ".json");
}

}  // namespace

absl::StatusOr<Plan> Plan::Make(const std::vector<MatrixPath>& matrices, const PointList& points,
                                Count shards, const std::map<std::string, std::string>& revisions,
                                std::optional<Lineup> lineup,
                                std::optional<NetworkOutline> network) {
  if (shards == 0 || shards > kMaxShards)
    return WrongCall("the number of shards must be from 1 to ", kMaxShards);
  Plan plan;
  plan.model_version = kModelVersion;
  plan.shards = shards;
  plan.lineup = std::move(lineup);
  for (const MatrixPath& matrix : matrices) {
    if (matrix.path == "-")
      return WrongCall("a sweep cannot resume from standard input; give it files");
    plan.inputs.push_back({matrix});
  }
  AssignShards(plan);
  FileHashes b_hashes;
  for (size_t i = 0; network && i < network->layers.size(); ++i)
    plan.inputs[i].own = HashOfOwnSettings(network->layers[i], b_hashes);
  plan.network = std::move(network);
  plan.points.reserve(points.size());
  absl::Status status;
  MapInOrder(
      points.size(), [&](size_t i) { return HashOfPoint(points[i], revisions, b_hashes); },
      [&](size_t /*i*/, const absl::StatusOr<std::string>& hash) {
        status.Update(hash.status());
        plan.points.push_back(hash.value_or(""));
      });
  TAILORS_RETURN_IF_ERROR(status);
  plan.id = HashOf(DumpJson(Content(plan)));
  return plan;
}

absl::Status Plan::Write(const std::string& folder) const {
  Json document = NewDocument(kPlanSchema);
  document.erase("model_version");  // The plan has its own.
  document["id"] = id;
  return WriteFile(folder + "/plan.json", DumpJson(Content(*this, std::move(document))) + "\n");
}

absl::StatusOr<Plan> Plan::Read(const std::string& folder) {
  const std::string path = folder + "/plan.json";
  TAILORS_ASSIGN_OR_RETURN(Json document, ReadJsonFile(path));
  try {
    Plan plan{document.at("id"),
              WholeFromJson(document.at("model_version")),
              WholeFromJson(document.at("shards")),
              {},
              document.at("points")};
    // Frees the hashes, which may be a million, before Content() copies them again.
    document.at("points") = nullptr;
    for (const Json& input : document.at("inputs")) {
      plan.inputs.push_back({{GetName(input, "path"), GetName(input, "name"),
                              WholeFromJson(input.at("bytes")), input.value("layer", "")},
                             WholeFromJson(input.at("shard")),
                             input.value("own", "")});
    }
    if (document.contains("lineup")) plan.lineup = LineupFromJson(document["lineup"]);
    if (document.contains("network")) plan.network = OutlineFromJson(document["network"]);
    if (document.at("schema") == kPlanSchema && plan.id == HashOf(DumpJson(Content(plan))))
      return plan;
  } catch (const Json::exception& error) {
    return Failure(path, ": not a sweep's plan: ", error.what());
  }
  return Failure(path, ": not a ", kPlanSchema, " document, or it has been altered");
}

std::string Plan::RowKey(size_t input, absl::string_view input_hash, size_t point) const {
  return RowKeyUnderName(input, inputs[input].matrix.name, input_hash, point);
}

std::string Plan::RowKeyUnderName(size_t input, absl::string_view name,
                                  absl::string_view input_hash, size_t point) const {
  return HashOf(absl::StrCat(model_version, " ", input_hash, " ", points[point], inputs[input].own,
                             " ", name));
}

std::string Plan::JournalKey(size_t input) const {
  const MatrixPath& matrix = inputs[input].matrix;
  // A network may have one matrix as several layers.
  return absl::StrCat(matrix.path, matrix.layer.empty() ? "" : "/", matrix.layer,
                      network ? "\n" + matrix.name : "");
}

std::optional<Part> Part::Read(const std::string& folder, const Plan& plan, Count shard) {
  const absl::StatusOr<Json> document = ReadJsonFile(PartPath(folder, plan, shard));
  try {
    if (!document.ok() || document->at("plan") != plan.id) return std::nullopt;
    Part part;
    for (const Json& item : document->at("outcomes")) {
      Outcome outcome{WholeFromJson(item.at("input")), item.at("hash"), {}};
      if (outcome.input >= plan.inputs.size()) return std::nullopt;
      for (const Json& fault : item.at("faults"))
        outcome.faults.push_back({fault.at("error"), WholeFromJson(fault.at("points"))});
      part.outcomes.push_back(std::move(outcome));
    }
    return part;
  } catch (const Json::exception&) {
    return std::nullopt;  // The shard will run again.
  }
}

void Part::Remove(const std::string& folder, const Plan& plan, Count shard) {
  unlink(PartPath(folder, plan, shard).c_str());
}

absl::Status Part::Write(const std::string& folder, const Plan& plan, Count shard) const {
  Json items = Json::array();
  for (const Outcome& outcome : outcomes) {
    Json faults = Json::array();
    for (const Fault& fault : outcome.faults)
      faults.push_back(Object("error", fault.message, "points", fault.points));
    items.push_back(
        Object("input", outcome.input, "hash", outcome.hash, "faults", std::move(faults)));
  }
  Json document = NewDocument("tailors.sweep-part/1");
  Extend(document, "plan", plan.id, "shard", shard, "outcomes", std::move(items));
  TAILORS_RETURN_IF_ERROR(MakeFolder(folder + "/parts"));
  return WriteFile(PartPath(folder, plan, shard), DumpJson(document) + "\n");
}

}  // namespace tailors::internal
