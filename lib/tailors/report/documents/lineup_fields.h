// The keys of a Lineup, for json_mapping.h.
#ifndef TAILORS_REPORT_DOCUMENTS_LINEUP_FIELDS_H_
#define TAILORS_REPORT_DOCUMENTS_LINEUP_FIELDS_H_

#include "tailors/report/documents/json_mapping.h"
#include "tailors/study/designs/lineup.h"

namespace tailors::internal {

void MapFields(auto& io, Is<Lineup::Entry> auto& self) {
  io("name", self.name);
  io("description", self.description);
  io("also_free", self.also_free);
}

void MapFields(auto& io, Is<Lineup::Value> auto& self) {
  io("key", self.key);
  io("value", self.text);
  io("label", self.label);
}

void MapFields(auto& io, Is<Lineup> auto& self) {
  io("baseline", self.baseline);
  io("designs", self.designs);
  io("machines", self.machines);
  io("given", self.given);
  io("refused", self.refused);
}

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_LINEUP_FIELDS_H_
