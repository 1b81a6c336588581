//===- Fuel.cpp - Limits on work that may not end -------------------------===//

#include "Calculus/Fuel.h"
#include "llvm/Support/thread.h"

namespace fjcheck::fj {

void runOnLargeStack(llvm::function_ref<void()> Work) {
  constexpr unsigned BytesPerLevel =
      8192; // Only the pages touched cost memory.
  llvm::thread(std::optional<unsigned>(MaxDepth * BytesPerLevel), Work).join();
}

} // namespace fjcheck::fj
