//===- Order.cpp - Whether a preamble stands for a file's start -----------===//

#include "Runner/Preamble/Order.h"

using namespace llvm;

namespace fjcheck {

void PreambleOrder::beginStep(bool IsStandard) {
  Steps.push_back({.IsStandard = IsStandard});
  Recorded.clear();
}

PreambleOrder::FileIndex PreambleOrder::addFile(bool IsStandard) {
  FileIndex New = Files.size();
  Files.push_back({static_cast<unsigned>(Steps.size() - 1), IsStandard});
  HasStandardFiles |= IsStandard;
  if (Steps.back().Header == NoFile)
    Steps.back().Header = New;
  return New;
}

void PreambleOrder::addEdge(FileIndex From, FileIndex To) {
  Files[From].Includes.insert(To);
}

void PreambleOrder::beginMain() {
  IsInMain = true;
  Reached.resize(Files.size());
  Declared.resize(Files.size());
  passFinishedSteps();
}

void PreambleOrder::passFinishedSteps() {
  auto IsOpen = [](const Step &S) {
    return !S.IsStandard && !S.IsOver && S.Header != NoFile;
  };
  FirstOpen = find_if(Steps, IsOpen) - Steps.begin();
}

void PreambleOrder::note(Event E) {
  if (IsInMain)
    return apply(E, Steps.size());
  if (Steps.empty() || Steps.back().IsStandard)
    return;
  // What is reached stays so, and only an `#include` ends a run of code.
  if (E.What == Event::Skip || E.What == Event::Enter)
    Recorded.erase({Event::Code, NoFile});
  else if (E.What != Event::Settle && !Recorded.insert({E.What, E.File}).second)
    return;
  Steps.back().Events.push_back(E);
}

/// A file may be reached once all the fixed code that was parsed before it has
/// been. If it was parsed within a fixed step, that must be where it is
/// reached.
bool PreambleOrder::mayReach(unsigned OfStep, unsigned In) const {
  return OfStep < FirstOpen || (OfStep == FirstOpen && OfStep == In);
}

void PreambleOrder::reachStandard(FileIndex Root, unsigned In) {
  BitVector Seen(Files.size());
  Seen.set(Root);
  for (SmallVector<FileIndex> Work{Root}; !Work.empty();)
    // A file such as stddef.h includes others each time that it is entered.
    for (FileIndex Inner : Files[Work.pop_back_val()].Includes)
      if (!Seen.test(Inner) && isStandard(Inner) &&
          mayReach(Files[Inner].Step, In)) {
        Seen.set(Inner);
        Work.push_back(Inner);
      }
  Reached |= Seen;
}

void PreambleOrder::include(Event E, unsigned In) {
  unsigned Own = Files[E.File].Step;
  bool IsNew = !Reached.test(E.File);
  if (IsNew && E.IsNested && Own != In)
    return blame(Own);
  if (isStandard(E.File)) {
    if (IsNew && !mayReach(Own, In))
      return blame(FirstOpen);
    return reachStandard(E.File, In);
  }
  Reached.set(E.File);
  if (!IsNew || Own == In)
    return;
  if (E.What == Event::Enter || Steps[Own].Header != E.File)
    return blame(Own);
  for (Event Inner : Steps[Own].Events)
    apply(Inner, Own);
  Steps[Own].IsOver = true;
  passFinishedSteps();
}

void PreambleOrder::apply(Event E, unsigned In) {
  // What follows the first fault says nothing of the steps before it.
  if (isBroken())
    return;
  switch (E.What) {
  case Event::Skip:
  case Event::Enter:
    return include(E, In);
  case Event::Differ:
  case Event::Macro:
    if (!Reached.test(E.File))
      blame(Files[E.File].Step);
    return;
  case Event::Declare:
    if (!Declared.test(E.File))
      blame(Files[E.File].Step);
    return;
  case Event::Settle:
    Declared = Reached;
    return;
  case Event::Code:
    if (FirstOpen < In)
      blame(FirstOpen);
    return;
  case Event::Spoil:
    for (auto [Index, F] : enumerate(Files))
      if (!Reached.test(Index) && F.Step != In)
        blame(F.Step);
    return;
  }
}

void PreambleOrder::finish() { note({Event::Spoil}); }

} // namespace fjcheck
