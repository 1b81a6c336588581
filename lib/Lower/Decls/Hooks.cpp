//===- Hooks.cpp - The user's code, run at moments that no model names ----===//

#include "Lower/Body/Emitter.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

SelectorId Unit::selectorOf(Hook Which) {
  static constexpr StringRef Names[] = {"release", "deleter", "exception",
                                        "closure", "stream",  "deallocation"};
  SelectorId &Id = Hooks[static_cast<unsigned>(Which)];
  if (Id)
    return Id;
  fjcheck::Selector New;
  New.Key = New.Name =
      P.intern(("fjcheck.hook." + Names[static_cast<unsigned>(Which)]).str());
  New.Link = Linkage::Inline;
  New.InLibrary = true;
  return Id = P.Selectors.add(New);
}

void Unit::addToHook(Hook Which, ClassId Receiver, BodyWriter Write) {
  Function New;
  New.Hook = selectorOf(Which);
  New.Name = P[New.Hook].Name;
  New.Link = Receiver ? P[Receiver].Link : Linkage::Inline;
  New.InLibrary = New.Implicit = New.NoThrow = true;
  New.Owner = Receiver;
  New.Params.push_back(
      {{},
       Receiver ? ValueType::object(Receiver, true) : ValueType::pointer()});
  synthesizeFunction(P.str(New.Name) + "." +
                         (Receiver ? P.str(P[Receiver].Key) : "any"),
                     New, std::move(Write));
}

void Unit::addDestructorToHook(Hook Which, QualType T) {
  if (needsDestroying(*this, T) && objectClass(T))
    addToHook(Which, objectClass(T), [T](Emitter &Out) {
      Out.destroyDynamic(LValue::at(RegId(0), T));
    });
}

void Unit::addUnseenCodeToHook(Hook Which) {
  addToHook(Which, {},
            [](Emitter &Out) { Out.callLibraryCode("standard library"); });
}

void Emitter::runHook(Hook Which, RegId Object) {
  perhaps(Opcode::Send, Object ? Object : constant(1), U.selectorOf(Which));
}

} // namespace fjcheck::lowering
