//===- Foreign.cpp - What C and assembly may do to a program --------------===//

#include "Core/Builder.h"
#include "Link/Linker.h"

using namespace llvm;

namespace fjcheck {

static bool isNamed(const Program &P, const Entity &E,
                    const ForeignCode &Foreign) {
  return E.Link != Linkage::Internal && !E.InSystemHeader &&
         Foreign.mayName(P.str(E.Key));
}

/// It may call a function that it names, or replace it if that is weak.
void Linker::exposeFunctions(const ForeignCode &Foreign) {
  for (FunctionId F : to_vector(P.Functions.ids())) {
    if (P[F].What != Function::Kind::Free || !P[F].hasBody() ||
        !isNamed(P, P[F], Foreign))
      continue;
    if (P[F].Link == Linkage::Weak) {
      auto Copy = [&](StringRef Suffix) {
        Function New = P[F];
        New.Key = P.intern((P.str(New.Key) + Suffix).str());
        return P.Functions.add(std::move(New));
      };
      FunctionId Own = Copy("@weak"), Theirs = Copy("@foreign");
      P[Theirs].Blocks.clear();
      P[Theirs].Sites.clear();
      defineAsChoice(F, {Own, Theirs});
    }
    P[F].CalledByLibrary = true;
    P[F].AtExit = false;
  }
}

/// Whether it may have the definition of \p C, and not just a handle to one.
static bool knowsLayout(const Program &P, const Class &C,
                        const ForeignCode &Foreign) {
  auto IsNamed = [&](FieldId F) { return Foreign.mayName(P.name(F)); };
  return !C.InSystemHeader && C.Link != Linkage::Internal &&
         C.Methods.empty() && C.Bases.empty() &&
         Foreign.mayName(P.str(C.QualifiedName)) && any_of(C.Fields, IsNamed);
}

/// It may write, at any time, the variables and the structs that it names.
void Linker::exposeData(const ForeignCode &Foreign) {
  Function Writer;
  Builder B(Writer);
  for (FieldId Id : P.Fields.ids()) {
    const Field &Global = P[Id];
    if (Global.Owner || !isNamed(P, Global, Foreign))
      continue;
    bool IsScalar = Global.Holds == Field::Shape::Scalar;
    ClassId Class = IsScalar ? ClassId() : Global.Type.Class;
    RegId Address = B.value(IsScalar ? Opcode::FieldAddress : Opcode::Member,
                            Global.Holds == Field::Shape::Object
                                ? ValueType::object(Class, /*NonNull=*/true)
                                : ValueType::pointer(),
                            {}, Id);
    B.emit(Global.Const ? Opcode::Escape : Opcode::Clobber, Address, Class);
  }
  for (ClassId C : P.Classes.ids())
    if (knowsLayout(P, P[C], Foreign))
      B.emit(Opcode::Clobber,
             B.value(Opcode::Opaque, ValueType::object(C), {},
                     P.intern("code in another language")),
             C);
  if (Writer.Blocks.front().Instrs.empty())
    return;
  B.ret();
  Writer.Key = Writer.Name = Writer.Sequence =
      P.intern("code in another language");
  Writer.What = Function::Kind::StaticInit;
  Writer.CalledByLibrary = true;
  P.Functions.add(std::move(Writer));
}

} // namespace fjcheck
