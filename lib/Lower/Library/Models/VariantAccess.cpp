//===- VariantAccess.cpp - get, visit and the like ------------------------===//

#include "Lower/Body/Alternatives.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Variants.h"

using namespace clang;

namespace fjcheck::lowering {

/// A visit of several variants is written out if it has at most so many cases.
static constexpr size_t MaxVisitCases = 128;

namespace {

/// Calls the visitor by the library's own `__invoke`, which has the overload
/// and the conversions for each choice of alternatives.
class Visitation {
public:
  explicit Visitation(Expansion &E) : E(E), Out(E.Out) {}
  Expanded expand();

private:
  void findInvokers();

  /// With the first variants at \p Chosen.
  bool hasAllInvokers(SmallVector<size_t, 2> Chosen) const;
  const FunctionDecl *invokerFor(ArrayRef<size_t> Chosen) const;
  void visit(SmallVector<size_t, 2> Chosen);

  Expansion &E;
  Emitter &Out;
  SmallVector<Variant, 1> Variants;
  SmallVector<RegId, 2> Markers;
  SmallVector<const FunctionDecl *> Invokers;
  RegId Result;
};

} // namespace

void Visitation::findInvokers() {
  ASTContext &Context = E.U.Context;
  for (const NamedDecl *Found :
       E.Call.Callee->getDeclContext()->getRedeclContext()->lookup(
           &Context.Idents.get("__invoke")))
    if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Found))
      for (const FunctionDecl *Instance : Template->specializations())
        if (Instance->getNumParams() == E.Args.size() &&
            Instance->isDefined() &&
            Context.hasSameType(Instance->getParamDecl(0)->getType(),
                                E.parameter(0)))
          Invokers.push_back(Instance);
}

const FunctionDecl *Visitation::invokerFor(ArrayRef<size_t> Chosen) const {
  ASTContext &Context = E.U.Context;
  QualType Returned = E.Call.Callee->getReturnType();
  const auto *It = llvm::find_if(Invokers, [&](const FunctionDecl *Invoker) {
    for (auto [Position, V] : llvm::enumerate(Variants)) {
      QualType Given = E.parameter(Position + 1);
      QualType T = V.Types[Chosen[Position]].withCVRQualifiers(
          Given.getNonReferenceType().getCVRQualifiers());
      if (!Context.hasSameType(Invoker->getParamDecl(Position + 1)->getType(),
                               Given->isLValueReferenceType()
                                   ? Context.getLValueReferenceType(T)
                                   : Context.getRValueReferenceType(T)))
        return false;
    }
    return Context.hasSameType(Invoker->getReturnType(), Returned);
  });
  return It == Invokers.end() ? nullptr : *It;
}

bool Visitation::hasAllInvokers(SmallVector<size_t, 2> Chosen) const {
  if (Chosen.size() == Variants.size())
    return invokerFor(Chosen);
  size_t Count = Variants[Chosen.size()].Types.size();
  for (Chosen.push_back(0); Chosen.back() != Count; ++Chosen.back())
    if (!hasAllInvokers(Chosen))
      return false;
  return true;
}

void Visitation::visit(SmallVector<size_t, 2> Chosen) {
  if (size_t Next = Chosen.size(); Next != Variants.size()) {
    Chosen.push_back(0);
    return Variants[Next].dispatch(
        Markers[Next],
        [&](size_t Index) {
          Chosen.back() = Index;
          visit(Chosen);
        },
        [&] { Out.throwFromLibrary(); });
  }
  CallInfo Call{.Callee = invokerFor(Chosen),
                .Args = {E.Args[0]},
                .Result = E.Call.Result};
  for (auto [V, Index] : llvm::zip(Variants, Chosen))
    Call.Args.push_back(V.at(Index));
  LValue Value = callFunction(Out, Call);
  QualType Returned = E.Call.Callee->getReturnType();
  if (Result)
    Out.assign(Result, valueTypeOf(E.U, Returned),
               Returned->isReferenceType() ? addressOf(Out, Value)
                                           : loadFrom(Out, Value));
}

Expanded Visitation::expand() {
  size_t Cases = 1;
  for (const LValue &Arg : llvm::drop_begin(E.Args)) {
    if (variantIn(E.U, Arg.Type).isNull())
      return std::nullopt;
    Cases *= Variants.emplace_back(Out, Arg).Types.size();
  }
  findInvokers();
  if ((Variants.size() > 1 && Cases > MaxVisitCases) || !hasAllInvokers({}))
    return std::nullopt;
  QualType Returned = E.Call.Callee->getReturnType();
  if (!E.Call.Result && valueTypeOf(E.U, Returned).Kind != Sort::None)
    Result = Out.newRegister();
  for (Variant &V : Variants)
    Markers.push_back(V.held());
  visit({});
  if (E.Call.Result)
    return E.Call.Result;
  return Returned->isReferenceType() ? LValue::at(Result, E.resultType())
                                     : E.result(Result);
}

static Expanded expandGetIf(Expansion &E) {
  Emitter &Out = E.Out;
  RegId Pointer = loadFrom(Out, E.Args[0]);
  Variant V(Out, LValue::at(Pointer, E.parameter(0)->getPointeeType()));
  std::optional<size_t> Index = namedAlternative(E, V);
  if (!Index || !E.Call.Source)
    return std::nullopt;
  return E.result(takeOrNull(
      Out, Pointer, V.Set.Markers[*Index], E.Call.Source,
      [&] { return V.held(); },
      [&](RegId) { return addressOf(Out, V.at(*Index)); }));
}

/// Whether to compare two of \p Type can run none of the user's code.
static bool comparesQuietly(Unit &U, const LibraryType &Type) {
  return llvm::all_of(alternativeTypes(Type), [&](QualType T) {
    return T->isPointerType() || T->isArithmeticType() ||
           (T->isRecordType() && !carriesUserCode(U, T));
  });
}

Expanded expandVariantAccess(Expansion &E) {
  if (E.is({"visit"}) && E.Args.size() > 1)
    return Visitation(E).expand();
  if (E.is({"get_if"}) && takesAlternative(E.Call.Callee))
    return expandGetIf(E);
  LibraryType Type =
      E.Args.empty() ? LibraryType() : libraryType(E.U, E.parameter(0));
  if (Type.Is != Model::Variant)
    return std::nullopt;
  if (E.Call.Callee->isOverloadedOperator() &&
      E.resultType()->isBooleanType() && comparesQuietly(E.U, Type))
    return E.unknownResult("comparison of variants");
  if (!E.is({"get", "holds_alternative"}))
    return std::nullopt;

  Emitter &Out = E.Out;
  Variant V(Out, E.Args[0]);
  std::optional<size_t> Index = namedAlternative(E, V);
  if (!Index)
    return std::nullopt;
  ClassId Wanted = V.Set.Markers[*Index];
  if (E.is({"holds_alternative"}))
    return E.result(E.test(BinaryOp::Ne, testMarker(Out, V.held(), Wanted),
                           Out.zero(ValueType::pointer())));
  takeOrThrow(Out, V.held(), Wanted, E.Call.Source, "bad_variant_access");
  LValue Value = V.at(*Index);
  Value.Type = E.resultType();
  return Value;
}

} // namespace fjcheck::lowering
