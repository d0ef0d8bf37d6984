#ifndef TAILORS_REPORT_DOCUMENTS_TILE_VIEWS_H_
#define TAILORS_REPORT_DOCUMENTS_TILE_VIEWS_H_

#include <span>
#include <string>

#include "tailors/base/json.h"
#include "tailors/study/one_operand.h"

namespace tailors::internal {

// A tailors.tile/1 document, and the same for people.
Json DocumentOf(const TileResult& result);
std::string TableOf(const TileResult& result);

// One or more tilers on the same operand, with their times if there are several or they were
// repeated.
std::string TableOfTilers(std::span<const TileResult> results);

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_TILE_VIEWS_H_
