#ifndef TAILORS_BASE_HANDOFF_H_
#define TAILORS_BASE_HANDOFF_H_

#include <cstdint>

#ifdef TAILORS_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace tailors::internal {

// Tells ThreadSanitizer that what a thread did before Give() happens before what another does after
// Take(). oneTBB orders its tasks so, but in a library that the sanitizer cannot see into. In other
// builds this does nothing.
class Handoff {
 public:
#ifdef TAILORS_THREAD_SANITIZER
  void Give() { __tsan_release(this); }
  void Take() { __tsan_acquire(this); }
#else
  void Give() {}
  void Take() {}
#endif

 private:
  [[maybe_unused]] uint64_t address_ = 0;  // Gives each Handoff its own aligned address.
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_HANDOFF_H_
