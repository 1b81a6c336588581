//===- Typing.cpp - What an inference algorithm returns -------------------===//

#include "Calculus/Typing.h"
#include "Calculus/Printer.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {

std::string toString(const Typing &T) {
  SmallVector<std::string> Entries;
  for (auto [Name, Type] : T.Env)
    Entries.push_back(Name.str() + ": " + abridge(Type));
  return (Entries.empty() ? "" : "{" + join(Entries, ", ") + "} |- ") +
         abridge(T.Type);
}

Decision conclude(bool Found, const Fuel &Steps, TermRef Unsupported) {
  if (Steps.isSpent())
    return Decision::undecided();
  if (Found)
    return {};
  if (Unsupported)
    return Decision::undecided("this system has no rule for " +
                               quote(Unsupported));
  return Decision::no("every way to combine the typings of the subterms fails");
}

} // namespace fjcheck::fj
