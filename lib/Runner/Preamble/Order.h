//===- Order.h - Whether a preamble stands for a file's start ---*- C++ -*-===//
//
// A preamble is a row of steps, each of which parses one header. A step is
// either standard, and may be moved ahead of other code, or fixed: its code
// must come just where it would have.
//
// Once the main file is entered, this follows the parse that there would have
// been without a preamble. A file of the preamble is *reached* when that parse
// would have entered it. What a fixed step did is recorded as events, and these
// are replayed when its header is reached.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_RUNNER_PREAMBLE_ORDER_H
#define FJCHECK_RUNNER_PREAMBLE_ORDER_H

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include <vector>

namespace fjcheck {

class PreambleOrder {
public:
  /// Numbers the files of the preamble.
  using FileIndex = unsigned;
  static constexpr FileIndex NoFile = ~0U;

  struct Event {
    enum Kind : uint8_t {
      Skip,    ///< An `#include` of the file is void, thanks to its guard.
      Enter,   ///< It is not.
      Differ,  ///< The file is found by another name than its step used.
      Macro,   ///< The file must be reached, or some macro would differ.
      Declare, ///< It must have been reached before this declaration.
      Settle,  ///< The declaration before the last `#include` is over.
      Code,    ///< A token goes to the parser.
      Spoil,   ///< Whatever is reached from now on would mean something else.
    };
    Kind What = Code;
    FileIndex File = NoFile;
    /// For Skip and Enter: the directive is inside braces.
    bool IsNested = false;
  };

  /// Starts a step. The next file that is added is its header.
  void beginStep(bool IsStandard);
  FileIndex addFile(bool IsStandard);
  /// A standard file of the preamble includes another.
  void addEdge(FileIndex From, FileIndex To);
  /// Ends the preamble.
  void beginMain();
  void note(Event E);

  bool isInMain() const { return IsInMain; }
  bool isStandard(FileIndex F) const { return Files[F].IsStandard; }
  /// Whether declarations can be in sight that should not be yet.
  bool mayShowTooMuch() const {
    return IsInMain ? !Declared.all() : HasStandardFiles;
  }
  /// All is reached, so the rest of the parse is as it would have been.
  bool hasCaughtUp() const { return IsInMain && Declared.all() && !isBroken(); }
  bool isBroken() const { return FirstFaulty != NoStep; }
  /// The number of steps that are not known to be at fault.
  unsigned soundSteps() const { return FirstFaulty; }
  /// The parse has ended, and so all should have been reached.
  void finish();

private:
  static constexpr unsigned NoStep = ~0U;

  struct File {
    unsigned Step = 0;
    bool IsStandard = false;
    llvm::SmallSetVector<FileIndex, 4> Includes;
  };
  struct Step {
    FileIndex Header = NoFile;
    bool IsStandard = false, IsOver = false;
    std::vector<Event> Events;
  };

  /// \p In is the step that is replayed, or one past the last for the main
  /// file.
  void apply(Event E, unsigned In);
  void include(Event E, unsigned In);
  void reachStandard(FileIndex Root, unsigned In);
  bool mayReach(unsigned OfStep, unsigned In) const;
  void blame(unsigned Faulty) { FirstFaulty = std::min(FirstFaulty, Faulty); }
  void passFinishedSteps();

  std::vector<File> Files;
  std::vector<Step> Steps;
  /// The Macro and Declare events that the current step has.
  llvm::DenseSet<std::pair<unsigned, FileIndex>> Recorded;
  bool IsInMain = false, HasStandardFiles = false;

  llvm::BitVector Reached, Declared;
  /// The first fixed step that is not replayed to its end.
  unsigned FirstOpen = 0;
  unsigned FirstFaulty = NoStep;
};

} // namespace fjcheck

#endif // FJCHECK_RUNNER_PREAMBLE_ORDER_H
