//===- Board.h - What the processes of a batch tell each other --*- C++ -*-===//

#ifndef FJCHECK_RUNNER_PREAMBLE_BOARD_H
#define FJCHECK_RUNNER_PREAMBLE_BOARD_H

#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace fjcheck {

/// A slot for each file, in a file in memory that forked processes share. They
/// must take turns.
class Board {
public:
  explicit Board(size_t Count);
  Board(const Board &) = delete;
  ~Board();

  bool isOpen() const { return Descriptor >= 0; }
  /// Whether \p File is yet to be tried with a preamble of so many \p Steps.
  bool allows(size_t File, size_t Steps) const;
  void allow(size_t File, size_t MaxSteps);
  void forbid(size_t File);
  /// The file needs a body that the parser skipped.
  void askForBodies(size_t File);
  /// So many do, that the rest had better not be tried without.
  bool isSkippingVain() const;
  /// Whether a parse that skips no body may do what this one has not.
  bool needsBodies(size_t File) const;

  void post(size_t File, llvm::StringRef Bytes);
  /// What was posted for each file, if anything.
  std::vector<std::string> collect() const;

private:
  struct Slot {
    size_t TooManySteps = SIZE_MAX;
    size_t Offset = 0, Size = 0;
    bool NeedsBodies = false;
  };
  Slot get(size_t File) const;
  void set(size_t File, Slot Value);

  size_t Count;
  int Descriptor;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_BOARD_H
