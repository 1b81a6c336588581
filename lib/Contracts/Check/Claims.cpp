//===- Claims.cpp - Explicit types, imposed on a program ------------------===//

#include "Contracts/Check/Claims.h"
#include "Contracts/Check/Polymorphism.h"
#include "Types/Printer.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace fjcheck {

/// The most instances that a conjunct with variables is expanded to.
static constexpr size_t MaxInstances = 32;

unsigned firstFreeGroup(ArrayRef<Claim> All) {
  unsigned Free = 0;
  for (const Claim &C : All)
    Free = std::max(Free, C.Group + 1);
  return Free;
}

/// A variable ranges over the classes of the parameter that it stands for.
static SmallVector<TypeRef> instancesOf(Scope &Names, const Function &F,
                                        TypeRef Arrow) {
  SmallVector<TypeRef> Instances{Arrow};
  for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F))) {
    ClassId Bound = Names.classOf(Param);
    Bound = Bound ? Bound : F.Params[Position].Type.Class;
    for (TypeRef Variable : conjuncts(Param)) {
      if (!Variable->is(TypeKind::Variable) || !Bound)
        continue;
      ArrayRef<ClassId> Range = Names.H.descendants(Bound).members();
      if (Range.size() * Instances.size() > MaxInstances)
        Range = Bound;
      SmallVector<TypeRef> More;
      for (TypeRef General : Instances)
        for (ClassId C : Range)
          if (TypeRef T = Names.Types.substitute(
                  General,
                  [&](TypeRef V) {
                    return V == Variable ? Names.subclassOf(C) : V;
                  });
              !is_contained(More, T))
            More.push_back(T);
      Instances = std::move(More);
    }
  }
  return Instances;
}

/// \p Arrow with no variables among its parameters. In its result, the nth
/// variable stands for the class of the nth argument.
static TypeRef genericForm(TypeContext &Types, const Function &F,
                           TypeRef Arrow) {
  auto Params = map_to_vector(Arrow->params(), [&](TypeRef Param) {
    return Types.substitute(Param, [&](TypeRef) { return Types.omega(); });
  });
  return Types.arrow(
      Params, Types.substitute(Arrow->result(), [&](TypeRef Variable) {
        return Types.join(
            map_to_vector(bearersOf(F, Arrow, Variable),
                          [&](unsigned I) { return Types.nthVariable(I); }));
      }));
}

/// Narrower cases come first, and return what the wider ones do too.
const std::vector<Claims::Case> &Claims::casesOf(const Claim &C) {
  auto [It, IsNew] = Cases.try_emplace(&C);
  if (!IsNew)
    return It->second;
  const Function &F = P[C.Function];
  std::vector<Case> Found;
  for (TypeRef Conjunct : conjuncts(C.Type))
    for (TypeRef Arrow :
         C.IsGeneric
             ? SmallVector<TypeRef>{genericForm(Names.Types, F, Conjunct)}
             : instancesOf(Names, F, Conjunct)) {
      Case &New = Found.emplace_back(Case{{}, Arrow->result(), Conjunct});
      New.Params.assign(F.Params.size(), Names.Types.omega());
      for (auto [Param, Position] : zip(Arrow->params(), writtenParameters(F)))
        if (ClassId Declared = F.Params[Position].Type.Class;
            !Declared || Param != Names.subclassOf(Declared))
          New.Params[Position] = Param;
    }
  // Null has every class type, so it gets the results of them all.
  auto TakesNull = [&](TypeRef T) { return bool(Names.classOf(T)); };
  for (size_t I = 0, Written = Found.size(); Written > 1 && I != Written; ++I)
    for (size_t Position = 0; Position != F.Params.size(); ++Position) {
      Case OfNull = Found[I];
      OfNull.Conjunct = nullptr;
      if (TakesNull(
              std::exchange(OfNull.Params[Position], Names.Types.null())) &&
          none_of(Found,
                  [&](const Case &Old) { return Old.Params == OfNull.Params; }))
        Found.push_back(OfNull);
    }
  auto Covers = [&](const Case &Wide, const Case &Narrow) {
    return all_of(zip(Narrow.Params, Wide.Params), [&](auto Pair) {
      auto [Sub, Super] = Pair;
      return (Sub->is(TypeKind::Null) && TakesNull(Super)) ||
             Subtyping(Names.Types, Names).isSubtype(Sub, Super) == Answer::Yes;
    });
  };
  std::multimap<size_t, Case, std::greater<>> ByWider;
  for (const Case &Narrow : Found) {
    SmallVector<TypeRef> Results;
    for (const Case &Wide : Found)
      if (Covers(Wide, Narrow))
        Results.push_back(Wide.Result);
    Case Sharper = Narrow;
    Sharper.Promised = Names.Types.meet(Results);
    ByWider.emplace(Results.size(), Sharper);
  }
  append_range(It->second, make_second_range(ByWider));
  return It->second;
}

Claims::Claims(Program &P, Scope &Names, std::vector<Claim> Given,
               const InferOptions &Options)
    : P(P), Names(Names), All(std::move(Given)) {
  markGeneric(P, Names, All, Options);
  Class Empty;
  Empty.Name = P.intern("nothing");
  Empty.Link = Linkage::Internal;
  Empty.Defined = Empty.Abstract = Empty.InSystemHeader = true;
  Nothing = P.Classes.add(Empty);
  for (const Claim &C : All) {
    if (C.Field) {
      ByField[C.Field].push_back(&C);
    } else if (C.Uses & (Claim::ChecksCalls | Claim::Promises)) {
      ByFunction[C.Function].push_back(&C);
      for (SelectorId S : Names.selectorsOf(C.Function))
        if (!C.IsInherited)
          BySelector[S].push_back(&C);
    }
  }
  for (FunctionId F : to_vector(P.Functions.ids()))
    rewrite(F);
  for (const Claim &C : All) {
    if (!C.Function || !P[C.Function].hasBody())
      continue;
    P[C.Function].Guarded |= (C.Uses & Claim::Guards) != 0;
    if (C.Uses & (Claim::ChecksBody | Claim::Guards))
      for (const Case &Conjunct : casesOf(C))
        if (Conjunct.Conjunct)
          addEntry(C, Conjunct);
  }
}

void Claims::demanded(FunctionId In, SiteId Site, TypeRef Wanted) {
  (Obligations[{In, Site}] = Current).Wanted = Wanted;
}

void Claims::promised(FunctionId In, BlockId Block, RegId Real) {
  if (Current.What != Obligation::Promise)
    return;
  const std::vector<Instr> &Instrs = P[In].Blocks[Block.Index].Instrs;
  Instr Plain = Instrs.back();
  Plain.Args = {Real};
  Plain.Flags = 0;
  Promises[Current.Of->Group].push_back({In, Block, Instrs.size() - 1, Plain});
}

/// `clone` owes nothing to a subclass that overrides it. So its result is not
/// checked for such a receiver, and is not promised to a call that names it.
bool Claims::isForVirtualCalls(const Claim &C) const {
  return C.Type->hasVariables() && P[C.Function].hasBody() &&
         Names.overridersOf(C.Function).size() > 1;
}

void Claims::addEntry(const Claim &C, const Case &Conjunct) {
  const Function &Subject = P[C.Function];
  Function Entry;
  static_cast<Entity &>(Entry) = Subject;
  Entry.Link = Linkage::Internal;
  Entry.Owner = Subject.Owner;
  Entry.Params = Subject.Params;
  Entry.Implicit = Entry.CalledByLibrary = true;
  FunctionId Id = P.Functions.add(std::move(Entry));
  Subjects[Id] = C.Function;

  Builder B(P[Id]);
  TypeCode Code = code(Id, B);
  B.Loc = C.Kind == Site::Kind::Signature ? C.Origin : Subject.Loc;
  Current = {
      .What = Obligation::Result, .Of = &C, .Conjunct = Conjunct.Conjunct};
  // A new block halts.
  if (C.When)
    Code.test(RegId(C.When->Parameter), C.When->Values, B.newBlock());
  SmallVector<RegId> Args;
  for (auto [I, Param] : enumerate(Subject.Params)) {
    TypeCode::Operand Arg{RegId(I), Param.Type};
    TypeRef T = Conjunct.Params[I];
    Args.push_back(Arg.Reg);
    if (!(C.Uses & Claim::Accuses))
      Code.narrow(Arg, T);
    else if (!T->is(TypeKind::Omega))
      Code.promise(Args.back() = B.newRegister(), Arg, T,
                   P.intern(("'" + P.str(Param.Name) + "' may be any '" +
                             toString(T) + "'")
                                .str()));
  }
  B.Loc = Subject.Loc;
  RegId Result = B.value(Opcode::Call, Subject.Result, Args, C.Function);
  SmallVector<FunctionId> Overriders = Names.overridersOf(C.Function);
  if (isForVirtualCalls(C))
    for (FunctionId F : drop_begin(Overriders)) {
      BlockId Next = B.newBlock();
      B.branch(B.value(Opcode::DynamicCast, ValueType::object(P[F].Owner),
                       Args.front()),
               B.newBlock(), Next);
      B.moveTo(Next);
    }
  if (C.Uses & Claim::ChecksBody)
    Code.demand({Result, Subject.Result, Subject.ResultInPlace},
                Conjunct.Result);
  B.ret();
}

const Obligation *Claims::obligationOf(const Judgement &J) const {
  if (!J.At || refKind(J.At->Op) != RefKind::Site)
    return nullptr;
  auto It = Obligations.find({J.Function, J.At->site()});
  return It == Obligations.end() ? nullptr : &It->second;
}

void Claims::toggle(unsigned Group) {
  for (Promise &At : Promises.at(Group))
    std::swap(P[At.Function].Blocks[At.Block.Index].Instrs[At.Index], At.Other);
}

bool Claims::hasLapsed(unsigned Group) const {
  return any_of(Lapses, [&](const Lapse &L) { return L.Of->Group == Group; });
}

std::vector<unsigned> Claims::promisingGroups() const {
  std::vector<unsigned> Groups;
  copy_if(make_first_range(Promises), std::back_inserter(Groups),
          [&](unsigned Group) { return !hasLapsed(Group); });
  return Groups;
}

bool isProved(const Judgement &J) {
  return J.Result == Verdict::Safe ||
         (J.Result == Verdict::Required && J.Why == Cause::OpenWorld);
}

Inference Claims::settle(const InferOptions &Options) {
  for (;;) {
    Inference Found = infer(P, Options);
    size_t Before = Lapses.size();
    // What breaks a promise is a better reason than what may.
    for (bool IsBroken : {true, false})
      for (const Judgement &J : Found.Judgements)
        if (const Obligation *O = obligationOf(J);
            O && !isProved(J) && IsBroken == (J.Result == Verdict::Unsafe) &&
            (O->What == Obligation::Result || O->What == Obligation::Store) &&
            Promises.contains(O->Of->Group) && !hasLapsed(O->Of->Group)) {
          toggle(O->Of->Group);
          Lapses.push_back({O->Of, J});
        }
    if (Lapses.size() == Before)
      return Found;
    for (const Judgement &J : Found.Judgements)
      if (!Before && isProved(J))
        ProvedByPromise.insert(J.At);
  }
}

Inference Claims::toggling(ArrayRef<unsigned> Groups,
                           const InferOptions &Options) {
  for (unsigned Group : Groups)
    toggle(Group);
  Inference Found = infer(P, Options);
  for (unsigned Group : Groups)
    toggle(Group);
  return Found;
}

} // namespace fjcheck
