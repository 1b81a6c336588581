//===- Signatures.cpp - The claims that users write -----------------------===//

#include "Contracts/Check/Signatures.h"
#include "Types/Parser.h"
#include "Types/Printer.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;

namespace fjcheck {
namespace {

/// Turns the text of one signature into a type that fits its declaration.
class SignatureReader {
public:
  SignatureReader(Scope &Names, Signature Written, const Entity &On,
                  std::vector<Breach> &Faults)
      : Names(Names), P(Names.P), Written(Written), On(On), Faults(Faults) {}

  /// Each gives null after a fault.
  TypeRef ofFunction(const Function &F);
  TypeRef ofField(const Field &F);

  /// A class that is not in sight may be in another unit's.
  bool ExcusesUnknownClasses = false;

private:
  TypeRef parse();
  TypeRef fit(TypeRef T, ValueType Declared);
  bool fits(TypeRef T, ValueType Declared);
  std::nullptr_t fault(const Twine &Message, size_t Begin = 0, size_t End = 0);

  Scope &Names;
  const Program &P;
  Signature Written;
  const Entity &On;
  std::vector<Breach> &Faults;
};

} // namespace

std::nullptr_t SignatureReader::fault(const Twine &Message, size_t Begin,
                                      size_t End) {
  Location At = Written.Loc ? Written.Loc : On.Loc;
  if (Written.Loc) {
    At.Begin = At.End = At.Caret;
    At.End.Column += std::max(Begin, End);
    At.Caret.Column = At.Begin.Column += Begin;
  }
  Faults.push_back({.Loc = At, .Message = Message.str()});
  return nullptr;
}

TypeRef SignatureReader::parse() {
  std::vector<ClassMention> Mentions;
  TypeRef T = nullptr;
  handleAllErrors(
      parseType(Names.Types, P.str(Written.Text), &Mentions).moveInto(T),
      [&](const SyntaxError &E) {
        fault("syntax error in signature: " + E.message(), E.offset());
      });
  if (!T)
    return nullptr;
  for (auto [Named, Begin, End] : Mentions) {
    ClassId C = Names.findClass(Named->name(), &On);
    if (!C)
      return ExcusesUnknownClasses
                 ? nullptr
                 : fault("unknown class '" + Named->name() + "' in signature",
                         Begin, End);
    if (Named->is(TypeKind::Class) && P[C].Abstract) {
      fault("no object is exactly the abstract class '" + Named->name() +
                "'; did you mean '" + Named->name() + "+'?",
            Begin, End);
      Faults.back().NeedsPlus = bool(Written.Loc);
    }
  }
  return Names.mapClasses(T, [&](TypeRef Named) {
    ClassId C = Names.findClass(Named->name(), &On);
    return Named->is(TypeKind::Class) && !P[C].Abstract ? Names.exactly(C)
                                                        : Names.subclassOf(C);
  });
}

bool SignatureReader::fits(TypeRef T, ValueType Declared) {
  auto Refuse = [&](const Twine &Why) {
    fault("'" + toString(T) + "' " + Why);
    return false;
  };
  switch (T->kind()) {
  case TypeKind::Meet:
    if (ClassId C = Names.classOf(T))
      Declared.Class = C;
    [[fallthrough]];
  case TypeKind::Join:
  case TypeKind::Mu:
    return all_of(T->operands(),
                  [&](TypeRef Part) { return fits(Part, Declared); });
  case TypeKind::Class:
  case TypeKind::Subclass: {
    ClassId C = Names.classOf(T), Bound = Declared.Class;
    if (Declared.Kind <= Sort::Int)
      return Refuse(
          "is a class, but what it describes is no pointer or reference");
    auto IsBoth = [&](ClassId Sub) { return Names.H.derives(Sub, Bound); };
    return !Bound || !P[C].Defined || any_of(Names.H.descendants(C), IsBoth) ||
           Refuse("is unrelated to the declared class '" + P.name(Bound) + "'");
  }
  case TypeKind::Field:
    if (FieldId F = Names.findField(Declared.Class, T->name()))
      return fits(T->result(), P[F].Type);
    return Refuse("names a field that the class does not have");
  case TypeKind::Integer:
  case TypeKind::Primitive:
    return Declared.Kind == Sort::Int || T->name() == "string" ||
           Refuse("describes what is not an integer");
  case TypeKind::Method:
  case TypeKind::Later:
  case TypeKind::Text:
    return Refuse("cannot be checked in a signature");
  default:
    return true;
  }
}

/// The class in the type of a smart pointer is that of what it points to.
TypeRef SignatureReader::fit(TypeRef T, ValueType Declared) {
  SmallVector<TypeRef, 4> Cases = disjuncts(T);
  ClassId Holder = Declared.Class;
  ClassId Held = Cases.empty() ? ClassId() : Names.classOf(Cases.front());
  if (Holder && Held && P[Holder].InSystemHeader &&
      !Names.H.derives(Held, Holder))
    for (ClassId Part : Names.H.ancestors(Holder))
      for (FieldId F : P[Part].Fields)
        if (P[F].Type.Class && Names.H.derives(Held, P[F].Type.Class))
          T = Names.Types.field(P.name(F), Names.Types.join(Cases));
  return fits(T, Declared) ? T : nullptr;
}

TypeRef SignatureReader::ofField(const Field &F) {
  TypeRef T = parse();
  if (T && F.Holds != Field::Shape::Scalar)
    return fault(
        "only a pointer, a reference or an integer field takes a signature");
  return T ? fit(T, F.Type) : nullptr;
}

TypeRef SignatureReader::ofFunction(const Function &F) {
  TypeRef T = parse();
  if (!T)
    return nullptr;
  SmallVector<unsigned> Positions = writtenParameters(F);
  size_t Explicit = Positions.size() - F.hasThis();
  SmallVector<TypeRef> Arrows;
  for (TypeRef Arrow : conjuncts(Names.Types.unfold(T))) {
    if (!Arrow->is(TypeKind::Arrow))
      return fault("a function's signature must be an intersection of function "
                   "types, but '" +
                   toString(Arrow) + "' is not one");
    SmallVector<TypeRef> Parts(Arrow->operands());
    if (F.hasThis() && Arrow->params().size() == Explicit)
      Parts.insert(Parts.begin(), Names.Types.omega());
    if (Parts.size() != Positions.size() + 1)
      return fault("'" + toString(Arrow) +
                   "' has the wrong number of parameters; '" + P.str(F.Name) +
                   "' has " + Twine(Explicit));
    for (auto [I, Part] : enumerate(Parts))
      if (!(Part = fit(Part, I < Positions.size() ? F.Params[Positions[I]].Type
                                                  : F.Result)))
        return nullptr;
    Arrows.push_back(
        Names.Types.arrow(ArrayRef(Parts).drop_back(), Parts.back()));
  }
  return Arrows.empty() ? nullptr : Names.Types.meet(Arrows);
}

/// Gives each function one claim, with the conjuncts of all that it has.
static std::vector<Claim> mergeByFunction(TypeContext &Types,
                                          std::vector<Claim> All) {
  MapVector<std::pair<FunctionId, FieldId>, Claim> Merged;
  for (const Claim &C : All) {
    auto [It, IsNew] = Merged.insert({{C.Function, C.Field}, C});
    if (IsNew)
      continue;
    Claim &Old = It->second;
    Old.Type = Types.meet({Old.Type, C.Type});
    Old.Origin = Old.IsInherited ? C.Origin : Old.Origin;
    Old.IsInherited &= C.IsInherited;
    // A faulty overrider breaks the promise of what it overrides.
    unsigned Absorbed = C.Group, Kept = Old.Group;
    for (Claim &Other : concat<Claim>(All, make_second_range(Merged)))
      if (Other.Group == Absorbed)
        Other.Group = Kept;
  }
  auto Values = make_second_range(Merged);
  return {Values.begin(), Values.end()};
}

std::vector<Claim> gatherSignatures(Program &P, Scope &Names,
                                    ArrayRef<Contract> Contracts,
                                    bool IsWholeProgram,
                                    std::vector<Breach> &Faults) {
  std::vector<Claim> All;
  auto Add = [&](FunctionId F, FieldId Member, Signature Written,
                 bool IsApart) {
    const Entity &On = F ? static_cast<Entity &>(P[F]) : P[Member];
    SignatureReader Reader(Names, Written, On, Faults);
    Reader.ExcusesUnknownClasses =
        IsApart && !IsWholeProgram && !(F && P[F].hasBody());
    Claim New{F, Member,
              F ? Reader.ofFunction(P[F]) : Reader.ofField(P[Member])};
    New.Origin = Written.Loc;
    New.Group = All.size();
    if (!New.Type)
      return;
    (F ? P[F].Declared : P[Member].Declared) = Written;
    if (F)
      addWithOverriders(All, Names, New);
    else
      All.push_back(New);
  };
  for (FunctionId F : P.Functions.ids())
    if (P[F].Declared.Text)
      Add(F, {}, P[F].Declared, false);
  for (FieldId F : P.Fields.ids())
    if (P[F].Declared.Text)
      Add({}, F, P[F].Declared, false);
  for (const Contract &File : Contracts)
    for (const ContractEntry &E : File.Entries)
      for (const Clause &Line : E.all(Clause::Signature)) {
        Signature Written{P.intern(Line.Text), locationOf(P, Line.Written)};
        FieldId Member = E.What == ContractEntry::Field
                             ? Names.findField(E.Name)
                             : FieldId();
        ArrayRef<FunctionId> Functions = E.What == ContractEntry::Field
                                             ? ArrayRef<FunctionId>()
                                             : Names.findFunctions(E.Name);
        if (Member)
          Add({}, Member, Written, true);
        for (FunctionId F : Functions)
          Add(F, {}, Written, true);
        if (IsWholeProgram && !Member && Functions.empty())
          Faults.push_back({.Loc = Written.Loc,
                            .Message = "the program has no '" + E.Name +
                                       "' to take this signature"});
      }
  return mergeByFunction(Names.Types, std::move(All));
}

} // namespace fjcheck
