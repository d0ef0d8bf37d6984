#include "tailors/report/documents/reproduce_document.h"

#include "tailors/report/documents/reproduce_fields.h"
#include "tailors/report/documents/run_document.h"

namespace tailors::internal {

Json DocumentOf(const MatrixStudy& matrix) {
  Json json = JsonWriter::Write(matrix);
  Extend(json, "run", DocumentOf(matrix.run));
  return json;
}

Json DocumentOf(const Reproduction& reproduction) {
  JsonWriter io(NewDocument("tailors.reproduce/1"));
  MapFields(io, reproduction);
  Json document = std::move(io).Finish();
  for (size_t i = 0; i < reproduction.matrices.size(); ++i)
    document["matrices"][i] = DocumentOf(reproduction.matrices[i]);
  return document;
}

absl::StatusOr<Reproduction> ReadReproduceDocument(const Json& document, Missing missing) {
  TAILORS_ASSIGN_OR_RETURN(Reproduction reproduction, ReadMapped<Reproduction>(document, missing));
  for (size_t i = 0; i < reproduction.matrices.size(); ++i) {
    const Json& matrix = document.at("matrices").at(i);
    TAILORS_ASSIGN_OR_RETURN(
        reproduction.matrices[i].run,
        ReadRunDocument(matrix.contains("run") ? matrix.at("run") : Json::object(), missing));
  }
  return reproduction;
}

}  // namespace tailors::internal
