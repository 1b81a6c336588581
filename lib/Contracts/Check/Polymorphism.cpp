//===- Polymorphism.cpp - Claims with type variables ----------------------===//

#include "Contracts/Check/Polymorphism.h"
#include "Contracts/Check/Bearers.h"
#include "Infer/Typings/TypedProgram.h"

using namespace llvm;

namespace fjcheck {

using typing::Environment;
using typing::Fact;
using typing::VarId;

namespace {
/// One conjunct of a function's claim.
class WrittenArrow {
public:
  WrittenArrow(Scope &Names, const Program &P, FunctionId Id, TypeRef Arrow)
      : Names(Names), Id(Id), F(P[Id]), Arrow(Arrow),
        Bearers(bearersIn(Names, F, Arrow)) {}

  /// Whether a call can tell the class of each variable from its arguments.
  bool isSolvable() const;
  /// Whether the body does nothing with a callback but call it as written.
  bool keepsToCallbacks() const;
  /// Whether the body returns just what a callback does, as written.
  bool returnsFromCallback() const;

  auto bearersOf(TypeRef Variable) const {
    return make_filter_range(
        Bearers, [=](const Bearer &Of) { return Of.Variable == Variable; });
  }

  Scope &Names;
  const FunctionId Id;
  const Function &F;
  const TypeRef Arrow;

private:
  bool takes(TypeRef T, ClassId Declared) const;
  bool takesCallback(TypeRef Callback) const;
  bool gives(TypeRef T) const;
  bool isBearer(const Definitions &Defs, RegId R, TypeRef Variable) const;
  bool keepsTo(const Definitions &Defs, RegId Pointer, TypeRef Callback) const;

  SmallVector<Bearer> Bearers;
};

/// Holds one way in which a function returns against a written arrow.
class ReturnChecker {
public:
  ReturnChecker(const WrittenArrow &Written, TypedProgram &Typed,
                const Environment &Way)
      : Written(Written), Names(Written.Names), F(Written.F), Typed(Typed),
        L(Typed.lattice()), Way(Way) {}

  bool holds();

private:
  typing::Type argument(unsigned Position);
  VarId fieldOf(VarId Owner, FieldId Member, Fact::Flag When) const;
  bool isBearer(VarId V, TypeRef Variable) const;
  bool isAdmitted(typing::TargetId Returned, TypeRef Case);
  bool has(VarId V, TypeRef T, ClassId Declared);

  const WrittenArrow &Written;
  Scope &Names;
  const Function &F;
  TypedProgram &Typed;
  typing::Lattice &L;
  const Environment &Way;
};
} // namespace

/// Whether each variable in \p T, the type of an argument, has a bearer there.
bool WrittenArrow::takes(TypeRef T, ClassId Declared) const {
  ClassId Owner = Names.classOf(T) ? Names.classOf(T) : Declared;
  return all_of(conjuncts(T), [&](TypeRef Part) {
    if (FieldId Member = Names.fieldIn(Part, Owner))
      return takes(Part->result(), Names.P[Member].Type.Class);
    return Part->is(TypeKind::Variable) || !Part->hasVariables();
  });
}

/// A callback gets one value that the call supplies. A variable in its result
/// is its own, since no site can demand that two values have one class.
bool WrittenArrow::takesCallback(TypeRef Callback) const {
  auto IsPassed = [&](TypeRef T) {
    return !T->hasVariables() ||
           (hasSingleElement(bearersOf(T)) && !bearersOf(T).begin()->Callback);
  };
  TypeRef Result = Callback->result();
  return all_of(Callback->params(), IsPassed) &&
         (!Result->hasVariables() ||
          (hasSingleElement(bearersOf(Result)) &&
           bearersOf(Result).begin()->Callback == Callback));
}

bool WrittenArrow::gives(TypeRef T) const {
  if (!T->hasVariables())
    return true;
  // Of two arguments, an unseen body need only keep to a common base.
  if (T->is(TypeKind::Variable))
    return F.hasBody() ? !bearersOf(T).empty() : hasSingleElement(bearersOf(T));
  return is_contained({TypeKind::Meet, TypeKind::Join, TypeKind::Field},
                      T->kind()) &&
         all_of(T->operands(), [&](TypeRef Part) { return gives(Part); });
}

bool WrittenArrow::isSolvable() const {
  for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F)))
    if (Param->is(TypeKind::Arrow)
            ? !takesCallback(Param)
            : !takes(Param, F.Params[Position].Type.Class))
      return false;
  return !Arrow->result()->hasVariables() ||
         (F.Result.Class && !F.ResultInPlace && gives(Arrow->result()));
}

bool WrittenArrow::isBearer(const Definitions &Defs, RegId R,
                            TypeRef Variable) const {
  return R && any_of(bearersOf(Variable), [&](const Bearer &Of) {
           RegId Source = Defs.source(R);
           for (FieldId Member : reverse(Of.Path)) {
             const Instr *Read = Defs.of(Source);
             // Nothing may change the field between the entry and the read.
             if (!Read || Read->Op != Opcode::LoadField ||
                 Read->field() != Member || !Names.P[Member].Const)
               return false;
             Source = Defs.source(Read->arg(0));
           }
           return Source == RegId(Of.Parameter) && !Defs.isAssigned(Source);
         });
}

bool WrittenArrow::keepsTo(const Definitions &Defs, RegId Pointer,
                           TypeRef Callback) const {
  auto IsIt = [&](RegId R) { return R && Defs.source(R) == Pointer; };
  auto IsHarmless = [&](const Instr &I) {
    if (none_of(I.Args, IsIt) || I.Op == Opcode::Binary)
      return true;
    if (I.Op == Opcode::Copy)
      return IsIt(I.Dest);
    return I.Op == Opcode::Invoke && none_of(drop_begin(I.Args), IsIt) &&
           all_of(zip(drop_begin(I.Args), Callback->params()), [&](auto Pair) {
             auto [Arg, T] = Pair;
             return !T->hasVariables() || isBearer(Defs, Arg, T);
           });
  };
  return !Defs.isAssigned(Pointer) && all_of(F.Blocks, [&](const Block &B) {
    return all_of(B.Instrs, IsHarmless) &&
           (B.End.Kind == ExitKind::Branch || !IsIt(B.End.Value));
  });
}

bool WrittenArrow::keepsToCallbacks() const {
  Definitions Defs(F);
  return all_of(zip(Arrow->params(), writtenParameters(F)), [&](auto Pair) {
    auto [Param, Position] = Pair;
    return !Param->is(TypeKind::Arrow) || !Param->hasVariables() ||
           keepsTo(Defs, RegId(Position), Param);
  });
}

bool WrittenArrow::returnsFromCallback() const {
  auto Sources = bearersOf(Arrow->result());
  if (Sources.empty() || !Sources.begin()->Callback)
    return false;
  Definitions Defs(F);
  return all_of(F.Blocks, [&](const Block &B) {
    if (B.End.Kind != ExitKind::Return)
      return true;
    const Instr *Made = Defs.of(Defs.source(B.End.Value));
    return Made &&
           (Made->Op == Opcode::Null ||
            (Made->Op == Opcode::Invoke &&
             Defs.source(Made->arg(0)) == RegId(Sources.begin()->Parameter)));
  });
}

/// What both the function's arrow and the written one take there.
typing::Type ReturnChecker::argument(unsigned Position) {
  typing::Type Is = L.meet(Typed[Written.Id].Parameters[Position].Is,
                           Way[VarId(Position)].Is);
  for (auto [Param, I] : zip(Written.Arrow->params(), writtenParameters(F))) {
    if (I != Position)
      continue;
    if (Param->is(TypeKind::Integer))
      Is = L.meet(Is, L.constant(Param->value()));
    if (ClassId C = Names.classOf(Param); C && F.Params[I].Type.Class)
      Is.Targets = L.meet(Is.Targets, Typed.tracked().instances(C));
  }
  // Only a virtual call gets a promise, and it goes to the final overrider.
  if (SmallVector<SelectorId, 1> Answered = Names.selectorsOf(Written.Id);
      Position == 0 && !Answered.empty())
    Is.Targets = L.filter(Is.Targets, [&](typing::TargetId T) {
      return L[T].Is != typing::Target::Object ||
             any_of(Answered, [&](SelectorId S) {
               return is_contained(Typed.H.overriders(L[T].Class, S),
                                   Written.Id);
             });
    });
  return Is;
}

/// What \p Member of \p Owner holds, now or at the entry, if that is known.
VarId ReturnChecker::fieldOf(VarId Owner, FieldId Member,
                             Fact::Flag When) const {
  for (const Fact &Held : Way.Facts)
    if (Owner && Held.Of == Owner && FieldId(Held.Ref) == Member &&
        (Held.Is == Fact::Member ||
         (Held.Is == Fact::Field && Held.Flags & When)))
      return Held.Result;
  return {};
}

bool ReturnChecker::isBearer(VarId V, TypeRef Variable) const {
  return any_of(Written.bearersOf(Variable), [&](const Bearer &Of) {
    VarId Own(Of.Parameter);
    if (Of.Callback || !(Way[Own].Flags & typing::Variable::FromEntry))
      return false;
    for (FieldId Member : Of.Path)
      Own = fieldOf(Own, Member, Fact::AtEntry);
    return Own == V;
  });
}

bool ReturnChecker::isAdmitted(typing::TargetId Returned, TypeRef Case) {
  const typing::Target &Own = L[Returned];
  if (Own.Is != typing::Target::Object && Own.Is != typing::Target::Subclass)
    return false;
  if (Case->is(TypeKind::Class))
    return !Own.isVague() && Own.Class == Names.classOf(Case);
  if (ClassId C = Names.classOf(Case); C && Case->is(TypeKind::Subclass))
    return Typed.H.derives(Own.Class, C);
  return any_of(Written.bearersOf(Case), [&](const Bearer &Of) {
    if (Of.Callback || !Of.Path.empty())
      return false;
    // Null has every class, and so the result would need to have them all.
    typing::Type Given = argument(Of.Parameter);
    return Given.Ints == typing::NoInts &&
           all_of(L[Given.Targets], [&](typing::TargetId T) {
             return L[T].Is == typing::Target::Object &&
                    Typed.H.derives(Own.Class, L[T].Class);
           });
  });
}

/// The parts of \p T that have no variables are for the claim's sites to check.
bool ReturnChecker::has(VarId V, TypeRef T, ClassId Declared) {
  if (!T->hasVariables())
    return true;
  if (!V)
    return false;
  const typing::Variable &Result = Way[V];
  if (Result.Is == typing::NullType)
    return true;
  if (T->is(TypeKind::Meet))
    return all_of(T->operands(), [&](TypeRef Part) {
      return has(V, Part, Names.classOf(T) ? Names.classOf(T) : Declared);
    });
  if (FieldId Member = Names.fieldIn(T, Declared))
    return has(fieldOf(V, Member, Fact::Current), T->result(),
               Names.P[Member].Type.Class);
  SmallVector<TypeRef, 4> Cases = disjuncts(T);
  if (any_of(Cases, [&](TypeRef Case) { return isBearer(V, Case); }))
    return true;
  // The classes that a function's few callers pass say little of the others.
  const typing::FunctionTyping &Its = Typed[Written.Id];
  if (!Its.IsEntry && Names.selectorsOf(Written.Id).empty())
    return false;
  typing::TargetsId Classes = Result.Is.Targets;
  if (!(Result.Flags & typing::Variable::Created))
    Classes = L.join(Classes, L.stagesOf(Classes, Its.InView));
  return L.includes(typing::OnlyZero, Result.Is.Ints) &&
         all_of(L[Classes], [&](typing::TargetId Returned) {
           return any_of(
               Cases, [&](TypeRef Case) { return isAdmitted(Returned, Case); });
         });
}

bool ReturnChecker::holds() {
  return any_of(writtenParameters(F),
                [&](unsigned I) { return argument(I).isEmpty(); }) ||
         has(Way.held(F.Params.size()), Written.Arrow->result(),
             F.Result.Class);
}

void markGeneric(const Program &P, Scope &Names, MutableArrayRef<Claim> All,
                 const InferOptions &Options) {
  std::optional<TypedProgram> Typed;
  auto IsKept = [&](FunctionId F, TypeRef Arrow) {
    WrittenArrow Written(Names, P, F, Arrow);
    if (!Written.isSolvable() ||
        (P[F].hasBody() && !Written.keepsToCallbacks()))
      return false;
    if (!P[F].hasBody() || !Arrow->result()->hasVariables() ||
        Written.returnsFromCallback())
      return true;
    // Even in a whole program, a visible function is typed for any arguments.
    if (!Typed)
      Typed.emplace(P, typingEverything({.Budget = Options.Budget}),
                    /*Closed=*/true);
    return all_of((*Typed)[F].Gives.Returns, [&](const Environment &Way) {
      return ReturnChecker(Written, *Typed, Way).holds();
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
