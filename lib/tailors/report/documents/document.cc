#include "tailors/report/documents/document.h"

#include "tailors/base/json_object.h"
#include "tailors/base/version.h"

namespace tailors::internal {

Json NewDocument(const char* schema) {
  return Object("schema", schema, "version", kVersion, "model_version", kModelVersion);
}

}  // namespace tailors::internal
