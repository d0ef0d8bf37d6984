// Never built. .ci/cpp_lint fails unless it finds both of these faults.

int DereferencesNull(bool wanted) {
  int value = 0;
  const int* place = wanted ? &value : nullptr;
  return *place;
}

int DividesByZero(int total) {
  const int parts = total > 0 ? 1 : 0;
  return total / parts;
}
