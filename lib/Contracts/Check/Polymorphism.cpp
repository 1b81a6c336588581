//===- Polymorphism.cpp - Claims with type variables ----------------------===//

#include "Contracts/Check/Polymorphism.h"
#include "Contracts/Check/TypedProgram.h"

using namespace llvm;

namespace fjcheck {

SmallVector<unsigned, 2> bearersOf(const Function &F, TypeRef Arrow,
                                   TypeRef Variable) {
  SmallVector<unsigned, 2> Found;
  for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F)))
    if (F.Params[Position].Type.Class &&
        is_contained(conjuncts(Param), Variable))
      Found.push_back(Position);
  return Found;
}

/// Whether each variable of \p Arrow stands for whole arguments and results.
static bool hasPlainVariables(const Function &F, TypeRef Arrow) {
  auto IsPlain = [](TypeRef T) {
    return T->is(TypeKind::Variable) || !T->hasVariables();
  };
  if (!all_of(Arrow->params(),
              [&](TypeRef Param) { return all_of(conjuncts(Param), IsPlain); }))
    return false;
  if (!Arrow->result()->hasVariables())
    return true;
  return F.Result.Class && !F.ResultInPlace &&
         all_of(disjuncts(Arrow->result()), [&](TypeRef Case) {
           if (!Case->is(TypeKind::Variable))
             return IsPlain(Case);
           // Of two arguments, an unseen body need only keep to a common base.
           size_t Bearers = bearersOf(F, Arrow, Case).size();
           return Bearers == 1 || (Bearers && F.hasBody());
         });
}

namespace {
/// Holds one way in which a function returns against a written arrow.
class ReturnChecker {
public:
  ReturnChecker(Scope &Names, TypedProgram &Typed, FunctionId Id,
                const typing::Environment &Way, TypeRef Written)
      : Names(Names), Typed(Typed), L(Typed.lattice()), Id(Id), F(Typed.P[Id]),
        Way(Way), Written(Written) {}

  bool holds();

private:
  typing::Type argument(unsigned Position);
  bool isAdmitted(typing::TargetId Returned, TypeRef Case);

  Scope &Names;
  TypedProgram &Typed;
  typing::Lattice &L;
  FunctionId Id;
  const Function &F;
  const typing::Environment &Way;
  TypeRef Written;
};
} // namespace

/// What both the function's arrow and the written one take there.
typing::Type ReturnChecker::argument(unsigned Position) {
  typing::Type Is = L.meet(Typed[Id].Parameters[Position].Is,
                           Way[typing::VarId(Position)].Is);
  for (auto [Param, I] : zip(Written->params(), writtenParameters(F))) {
    if (I != Position)
      continue;
    if (Param->is(TypeKind::Integer))
      Is = L.meet(Is, L.constant(Param->value()));
    if (ClassId C = Names.classOf(Param); C && F.Params[I].Type.Class)
      Is.Targets = L.meet(Is.Targets, Typed.instances(C));
  }
  // Only a virtual call gets a promise, and it goes to the final overrider.
  if (SmallVector<SelectorId, 1> Answered = Names.selectorsOf(Id);
      Position == 0 && !Answered.empty())
    Is.Targets = L.filter(Is.Targets, [&](typing::TargetId T) {
      return L[T].Is != typing::Target::Object ||
             any_of(Answered, [&](SelectorId S) {
               return is_contained(Typed.H.overriders(L[T].Class, S), Id);
             });
    });
  return Is;
}

bool ReturnChecker::isAdmitted(typing::TargetId Returned, TypeRef Case) {
  const typing::Target &Own = L[Returned];
  if (Own.Is != typing::Target::Object && Own.Is != typing::Target::Subclass)
    return false;
  if (Case->is(TypeKind::Class))
    return !Own.isVague() && Own.Class == Names.classOf(Case);
  if (ClassId C = Names.classOf(Case); C && Case->is(TypeKind::Subclass))
    return Typed.H.derives(Own.Class, C);
  if (!Case->is(TypeKind::Variable))
    return false;
  return any_of(bearersOf(F, Written, Case), [&](unsigned Position) {
    // Null has every class, and so the result would need to have them all.
    typing::Type Given = argument(Position);
    return Given.Ints == typing::NoInts &&
           all_of(L[Given.Targets], [&](typing::TargetId T) {
             return L[T].Is == typing::Target::Object &&
                    Typed.H.derives(Own.Class, L[T].Class);
           });
  });
}

bool ReturnChecker::holds() {
  if (any_of(writtenParameters(F),
             [&](unsigned I) { return argument(I).isEmpty(); }))
    return true;
  typing::VarId V = Way.held(F.Params.size());
  if (!V)
    return false;
  SmallVector<TypeRef, 4> Cases = disjuncts(Written->result());
  const typing::Variable &Result = Way[V];
  if (Result.Flags & typing::Variable::FromEntry &&
      any_of(Cases, [&](TypeRef Case) {
        return Case->is(TypeKind::Variable) &&
               is_contained(bearersOf(F, Written, Case), V.Index);
      }))
    return true;
  // The classes that a function's few callers pass say little of the others.
  if (!Typed[Id].IsEntry && Names.selectorsOf(Id).empty())
    return Result.Is == typing::NullType;
  typing::TargetsId Classes = Result.Is.Targets;
  if (!(Result.Flags & typing::Variable::Created))
    Classes = L.join(Classes, L.stagesOf(Classes, Typed[Id].InView));
  return L.includes(typing::OnlyZero, Result.Is.Ints) &&
         all_of(L[Classes], [&](typing::TargetId T) {
           return any_of(Cases,
                         [&](TypeRef Case) { return isAdmitted(T, Case); });
         });
}

void markGeneric(const Program &P, Scope &Names, MutableArrayRef<Claim> All,
                 const InferOptions &Options) {
  std::optional<TypedProgram> Typed;
  auto IsKept = [&](FunctionId F, TypeRef Arrow) {
    if (!hasPlainVariables(P[F], Arrow))
      return false;
    if (!P[F].hasBody() || !Arrow->result()->hasVariables())
      return true;
    // Even in a whole program, a visible function is typed for any arguments.
    if (!Typed)
      Typed.emplace(P, InferOptions{.Budget = Options.Budget}, /*Closed=*/true);
    return all_of((*Typed)[F].Gives.Returns,
                  [&](const typing::Environment &Way) {
                    return ReturnChecker(Names, *Typed, F, Way, Arrow).holds();
                  });
  };
  // What overrides a function must keep the promise that its callers get.
  auto Family = [](const Claim &C) {
    return std::pair(C.Group,
                     C.Uses & Claim::ChecksBody ? FunctionId() : C.Function);
  };
  auto Polymorphic = make_filter_range(
      All, [](const Claim &C) { return C.Function && C.Type->hasVariables(); });
  DenseSet<std::pair<unsigned, FunctionId>> Doubted;
  for (const Claim &C : Polymorphic)
    if (!all_of(conjuncts(C.Type),
                [&](TypeRef Arrow) { return IsKept(C.Function, Arrow); }))
      Doubted.insert(Family(C));
  for (Claim &C : Polymorphic)
    C.IsGeneric = !Doubted.contains(Family(C));
}

} // namespace fjcheck
