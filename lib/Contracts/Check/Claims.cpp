//===- Claims.cpp - Explicit types, imposed on a program ------------------===//

#include "Contracts/Check/Claims.h"
#include "Contracts/Check/Polymorphism.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

const std::vector<ClaimForm> &Claims::forms(const Claim &C) {
  auto [It, IsNew] = Forms.try_emplace(&C);
  if (IsNew)
    It->second = formsOf(Names, C);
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
      for (const ClaimForm &Form : forms(C))
        if (Form.Conjunct)
          addEntry(C, Form);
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

void Claims::addEntry(const Claim &C, const ClaimForm &Form) {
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
  Current = {.What = Obligation::Result, .Of = &C, .Conjunct = Form.Conjunct};
  // A new block halts.
  if (C.When)
    testAmong(B, RegId(C.When->Parameter), C.When->Values, B.newBlock());
  SmallVector<RegId> Args;
  for (auto [I, Param] : enumerate(Subject.Params)) {
    TypeCode::Operand Arg{RegId(I), Param.Type};
    TypeRef T = Form.Params[I];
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
    Code.demand({Result, Subject.Result, Subject.ResultInPlace}, Form.Result);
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
    Typings = std::make_shared<TypedProgram>(P, Options, /*Closed=*/true);
    Inference Found = infer(*Typings);
    size_t Before = Lapses.size();
    // What breaks a promise is a better reason than what may.
    for (bool IsBroken : {true, false})
      for (const Judgement &J : Found.Judgements)
        if (const Obligation *O = obligationOf(J);
            O && !isProved(J) && IsBroken == (J.Result == Verdict::Unsafe) &&
            (O->What == Obligation::Result || O->What == Obligation::Store) &&
            O->Of->Uses & Claim::Promises && Promises.contains(O->Of->Group) &&
            !hasLapsed(O->Of->Group)) {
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
