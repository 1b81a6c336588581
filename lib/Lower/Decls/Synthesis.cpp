//===- Synthesis.cpp - Entities that no declaration stands for ------------===//

#include "Lower/Decls/Synthesis.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Names.h"
#include "Support/CrashNote.h"

using namespace clang;

namespace fjcheck::lowering {

ClassId synthesizeClass(Unit &U, const llvm::Twine &Key, Class Prototype) {
  Prototype.Key = U.P.intern(Key.str());
  ClassId &Id = U.ClassesByKey[Prototype.Key];
  if (!Id)
    Id = U.P.Classes.add(std::move(Prototype));
  return Id;
}

FieldId synthesizeField(Unit &U, const llvm::Twine &Key, Field Prototype) {
  Prototype.Key = U.P.intern(Key.str());
  FieldId &Id = U.FieldsByKey[Prototype.Key];
  if (Id)
    return Id;
  Id = U.P.Fields.add(Prototype);
  if (Prototype.Owner)
    U.P[Prototype.Owner].Fields.push_back(Id);
  return Id;
}

FunctionId synthesizeFunction(Unit &U, const llvm::Twine &Key,
                              Function Prototype, BodyWriter Write) {
  Prototype.Key = U.P.intern(Key.str());
  FunctionId &Id = U.FunctionsByKey[Prototype.Key];
  if (Id)
    return Id;
  Id = U.P.Functions.add(std::move(Prototype));
  U.Queue.emplace_back(
      [&U, Id = Id, Write = std::move(Write)] { writeBody(U, Id, Write); });
  return Id;
}

void writeBody(Unit &U, FunctionId Id, const BodyWriter &Write) {
  CrashNote Note([&] { return U.P.qualifiedName(Id); });
  Emitter Out(U, U.P[Id]);
  Write(Out);
  Out.returnOut(Out.F.ResultInPlace ? RegId(Out.F.hasThis()) : RegId());
  Out.finish();
}

FunctionId effectsOf(Unit &U, const Twine &Name, QualType For, ValueType Param,
                     BodyWriter Write) {
  Function New;
  New.Name = U.P.intern(Name.str());
  New.Link = linkageOf(For);
  New.InSystemHeader = New.Implicit = New.NoThrow = true;
  New.Params.push_back({{}, Param});
  return synthesizeFunction(U, "fjcheck." + Name + "." + mangle(U, For), New,
                            std::move(Write));
}

} // namespace fjcheck::lowering
