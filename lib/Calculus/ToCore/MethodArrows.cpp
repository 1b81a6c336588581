//===- MethodArrows.cpp - The typings of FJ¢'s methods --------------------===//

#include "Calculus/ToCore/MethodArrows.h"

using namespace llvm;

namespace fjcheck::fj {

static InferOptions forAnyCaller(InferOptions Options) {
  Options.WholeProgram = false;
  return typingEverything(Options);
}

MethodArrows::MethodArrows(Context &Ctx, InferOptions Options)
    : Ctx(Ctx), Library(toUntypedCore(Ctx.Classes)),
      Typed(Library.Core, forAnyCaller(Options), /*Closed=*/true),
      Views(Typed, Ctx.Types) {}

void MethodArrows::bind(TypeRef Param, TermRef Value, Bindings &Bound) {
  for (TypeRef Part : conjuncts(Param))
    if (Part->is(TypeKind::Variable))
      Bound[Part] = Value;
    else if (Part->is(TypeKind::Field))
      bind(Part->result(), Ctx.Terms.make(Form::Field, Part->name(), Value),
           Bound);
}

/// Null if \p T has several.
TermRef MethodArrows::onlyValue(TypeRef T, const Bindings &Bound) {
  if (T->is(TypeKind::Variable))
    return Bound.lookup(T);
  SmallVector<TypeRef, 4> Parts = conjuncts(T);
  if (Parts.empty() || !Parts.front()->is(TypeKind::Class) ||
      !Ctx.Classes.isClass(Parts.front()->name()))
    return nullptr;
  StringRef Class = Parts.front()->name();
  SmallVector<TermRef, 4> Fields(Ctx.Classes.fields(Class).size());
  for (TypeRef Part : drop_begin(Parts))
    if (std::optional<size_t> I = Ctx.Classes.fieldIndex(Class, Part->name()))
      Fields[*I] = onlyValue(Part->result(), Bound);
  return is_contained(Fields, nullptr)
             ? nullptr
             : Ctx.Terms.make(Form::New, Class, Fields);
}

TermRef MethodArrows::resultOf(StringRef Class, const MethodDefinition &M) {
  ClassId Receiver = Library.Classes.at(Class);
  FunctionId F = Library.Methods.at(&M);
  auto [It, IsNew] = Known.try_emplace({Receiver, F});
  if (!IsNew)
    return It->second;
  FunctionType Inferred = Views.ofFunction(F, Receiver);
  if (!Inferred.IsTotal || Inferred.MayFail)
    return nullptr;
  const ArrowType &Arrow = Inferred.Arrows.front();
  Bindings Bound;
  bind(Arrow.Params.front(), Ctx.Terms.variable("this"), Bound);
  for (auto [Param, Declared] : zip_equal(drop_begin(Arrow.Params), M.Params))
    bind(Param, Ctx.Terms.variable(Declared.Name.Text), Bound);
  return It->second = onlyValue(Arrow.Result, Bound);
}

} // namespace fjcheck::fj
