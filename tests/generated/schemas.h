#ifndef TAILORS_TESTS_GENERATED_SCHEMAS_H_
#define TAILORS_TESTS_GENERATED_SCHEMAS_H_

#include <string>

#include "tailors/base/json.h"

namespace tailors::internal::test {

// Each takes a schema, and gives it with the properties that the library's tables declare. Its list
// of required keys stays as it is, so a new key is optional.
Json ArchitectureSchema(Json schema);
Json RunSchema(Json schema);
Json SweepRowSchema(Json schema);

// Gives a schema with the definition of `estimate`, the forecast of a job's time and memory. Every
// schema stands alone, so that a validator needs no other file, and so each has a copy.
Json WithForecastDefinition(Json schema);

// The text of a schema's file, with each property that has no properties of its own on one line.
std::string SchemaText(const Json& schema);

}  // namespace tailors::internal::test

#endif  // TAILORS_TESTS_GENERATED_SCHEMAS_H_
