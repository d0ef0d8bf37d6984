#include "tailors/report/documents/file_views.h"

#include "absl/strings/str_format.h"
#include "tailors/base/memory.h"
#include "tailors/io/checkpoint/tensor.h"
#include "tailors/report/documents/forecast_views.h"
#include "tailors/report/documents/json_mapping.h"
#include "tailors/report/table.h"

namespace tailors::internal {
namespace {

double DensityOf(const Origin& origin) { return Ratio(origin.nonzeros, origin.rows * origin.cols); }

}  // namespace

Json DocumentOf(const MatrixInfo& info) {
  Json document = NewDocument("tailors.info/1");
  document["name"] = MatrixName(info.origin.path);
  document.update(ToJson(info.origin));
  document.erase("hash");
  Extend(document, "density", DensityOf(info.origin), "timing",
         Object("read_seconds", info.read_seconds));
  return document;
}

std::string TableOf(const MatrixInfo& info) {
  const Origin& origin = info.origin;
  Table table({"name", MatrixName(origin.path) + (origin.synthetic ? " (synthetic)" : "")});
  table.Add({"format", origin.format});
  if (!origin.member.empty()) table.Add({"member", origin.member});
  if (!origin.ids.empty()) table.Add({"ids", origin.ids});
  if (origin.undirected) table.Add({"edges", "undirected, so mirrored"});
  if (!origin.kernel_shape.empty())
    table.Add({"convolution", ShapeText(origin.kernel_shape) + ", flattened"});
  if (origin.groups > 1) table.Add({"groups", Grouped(origin.groups) + ", so block-diagonal"});
  table.Add({"rows", Grouped(origin.rows)});
  table.Add({"cols", Grouped(origin.cols)});
  table.Add({"nonzeros", Grouped(origin.nonzeros)});
  table.Add({"density", absl::StrFormat("%.3g", DensityOf(origin))});
  std::string text = table.Render();
  for (const std::string& sentence : origin.assumed) text += Bullet(sentence + ".");
  return text;
}

Json DocumentOf(const GeneratedFile& file) {
  Json document = NewDocument("tailors.generate/1");
  Extend(document, "path", file.origin.path, "synthetic", true, "kind", file.recipe.kind, "seed",
         file.recipe.seed, "rows", file.origin.rows, "cols", file.origin.cols, "nonzeros",
         file.origin.nonzeros);
  return document;
}

std::string TableOf(const GeneratedFile& file) {
  return absl::StrCat("wrote ", Printable(file.origin.path), ": ", Describe(file.recipe), ", ",
                      Grouped(file.origin.nonzeros), " nonzeros\n");
}

Json DocumentOf(const WrittenFile& file) {
  Json document = NewDocument("tailors.written/1");
  Extend(document, "path", file.path, "bytes", file.bytes);
  return document;
}

std::string TableOf(const WrittenFile& file) {
  return absl::StrCat("wrote ", Printable(file.path), " (",
                      FormatBytes(static_cast<double>(file.bytes)), ")\n");
}

void MapFields(auto& io, Is<FetchResult::Item> auto& self) {
  io("group", self.group);
  io("name", self.name);
  io("rows", self.rows);
  io("cols", self.cols);
  io("nonzeros", self.nonzeros);
  io("kind", self.kind);
  io("path", self.path);
  io("status", self.status);
  io.Optional("error", self.error);
}

namespace {

Forecast ForecastOf(const FetchResult::Item& matrix) {
  return Forecast::OfADefaultRun({matrix.rows, matrix.cols, matrix.nonzeros});
}

Forecast ForecastOf(const FetchResult& fetched) {
  Forecast all;
  for (const FetchResult::Item& matrix : fetched.matrices) all += ForecastOf(matrix);
  return all;
}

}  // namespace

Json DocumentOf(const FetchResult& fetched) {
  Json document = NewDocument("tailors.fetch/1");
  document["matrices"] = JsonWriter::Write(fetched.matrices);
  if (!fetched.with_forecasts) return document;
  for (size_t i = 0; i < fetched.matrices.size(); ++i)
    document["matrices"][i]["estimate"] = JsonOf(ForecastOf(fetched.matrices[i]));
  document["estimate"] = JsonOf(ForecastOf(fetched));
  return document;
}

std::string TableOf(const FetchResult& fetched) {
  std::vector<std::string> header = {"matrix", "rows", "cols", "nonzeros", "status", "path"};
  if (fetched.with_forecasts) header.insert(header.end(), {"estimated run", "estimated memory"});
  Table table(header);
  for (const FetchResult::Item& matrix : fetched.matrices) {
    std::vector<std::string> row = {absl::StrCat(matrix.group, "/", matrix.name),
                                    Grouped(matrix.rows),
                                    Grouped(matrix.cols),
                                    Grouped(matrix.nonzeros),
                                    matrix.status,
                                    matrix.path};
    if (fetched.with_forecasts) {
      const Forecast forecast = ForecastOf(matrix);
      row.insert(row.end(), {ShortTime(forecast.seconds),
                             FormatBytes(static_cast<double>(forecast.memory_bytes))});
    }
    table.Add(row);
  }
  if (!fetched.with_forecasts) return table.Render();
  return absl::StrCat(table.Render(), "\n",
                      Bullet(absl::StrCat("One after another, their default runs take ",
                                          PhraseOf(ForecastOf(fetched)), ".")),
                      Bullet(BasisOfForecasts()));
}

}  // namespace tailors::internal
