//===- Hooks.cpp - The user's code, run at moments that no model names ----===//

#include "Lower/Decls/Hooks.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Synthesis.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

SelectorId selectorOf(Unit &U, Hook Which) {
  static constexpr StringRef Names[] = {"release", "deleter", "exception",
                                        "closure", "stream",  "deallocation"};
  SelectorId &Id = U.Hooks[static_cast<unsigned>(Which)];
  if (Id)
    return Id;
  fjcheck::Selector New;
  New.Key = New.Name =
      U.P.intern(("fjcheck.hook." + Names[static_cast<unsigned>(Which)]).str());
  New.Link = Linkage::Inline;
  New.InSystemHeader = true;
  return Id = U.P.Selectors.add(New);
}

void addToHook(Unit &U, Hook Which, ClassId Receiver, BodyWriter Write) {
  Function New;
  New.Hook = selectorOf(U, Which);
  New.Name = U.P[New.Hook].Name;
  New.Link = Receiver ? U.P[Receiver].Link : Linkage::Inline;
  New.InSystemHeader = New.Implicit = New.NoThrow = true;
  New.Owner = Receiver;
  New.Params.push_back(
      {{},
       Receiver ? ValueType::object(Receiver, true) : ValueType::pointer()});
  synthesizeFunction(U,
                     U.P.str(New.Name) + "." +
                         (Receiver ? U.P.str(U.P[Receiver].Key) : "any"),
                     New, std::move(Write));
}

void addDestructorToHook(Unit &U, Hook Which, QualType T) {
  if (needsDestroying(U, T) && objectClass(U, T))
    addToHook(U, Which, objectClass(U, T), [T](Emitter &Out) {
      destroyDynamic(Out, LValue::at(RegId(0), T));
    });
}

void addUnseenCodeToHook(Unit &U, Hook Which) {
  addToHook(U, Which, {},
            [](Emitter &Out) { Out.callLibraryCode("standard library"); });
}

} // namespace fjcheck::lowering
