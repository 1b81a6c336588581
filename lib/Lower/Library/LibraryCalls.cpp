//===- LibraryCalls.cpp - Calls of library code that is not lowered -------===//

#include "Lower/Library/LibraryCalls.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Lifetime.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Hooks.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Builtins.h"
#include "Lower/Library/Callbacks.h"
#include "Lower/Library/Exposure.h"
#include "Lower/Library/KnownFunctions.h"
#include "Lower/Library/Models/Any.h"
#include "Lower/Library/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *FromLibrary = "library call";
static constexpr const char *WrittenByLibrary = "value written by library code";

namespace {
/// The object or an argument of a call, and the type that it is passed as.
struct Operand {
  LValue Value;
  QualType PassedAs;
  bool IsVariadic = false;

  bool isWritable() const {
    return PassedAs->isReferenceType() &&
           !PassedAs.getNonReferenceType().isConstQualified();
  }
};
} // namespace

static SmallVector<Operand, 4> operandsOf(Unit &U, const CallInfo &Call) {
  SmallVector<Operand, 4> Operands;
  if (Call.This) {
    QualType Object = Call.This->Type.getUnqualifiedType();
    if (cast<CXXMethodDecl>(Call.Callee)->isConst())
      Object.addConst();
    Operands.push_back({*Call.This, U.Context.getLValueReferenceType(Object)});
  }
  for (auto [Index, Arg] : llvm::enumerate(Call.Args)) {
    bool IsVariadic = Index >= Call.Callee->getNumParams();
    Operands.push_back(
        {Arg,
         IsVariadic ? Arg.Type : Call.Callee->getParamDecl(Index)->getType(),
         IsVariadic});
  }
  return Operands;
}

/// What a pointer, an iterator or an array of type \p T leads to, if it is one.
static QualType targetOf(Unit &U, QualType T) {
  T = T.getNonReferenceType();
  if (LibraryType Type = libraryType(U, T); Type.Is == Model::Cursor)
    return Type.Element;
  if (const ArrayType *Array = U.Context.getAsArrayType(T))
    return Array->getElementType();
  return T->isPointerType() ? T->getPointeeType() : QualType();
}

void scribble(Emitter &Out, RegId Pointer, QualType Pointee, RegId Value) {
  Pointee = Out.U.Context.getBaseElementType(Pointee);
  if (!Pointer || Pointee->isFunctionType() ||
      (!Pointee->isVoidType() && !hasCells(Out.U, Pointee)))
    return;
  if (representationOf(Out.U, Pointee) != Representation::Scalar)
    return Out.clobber(Pointer, objectClass(Out.U, Pointee));
  storeTo(Out,
          LValue::at(offsetBy(Out, Pointer, Out.opaque(SizeType, FromLibrary),
                              Pointee),
                     Pointee),
          Value ? Value
                : Out.opaque(valueTypeOf(Out.U, Pointee), WrittenByLibrary));
}

// Functions that are known to do less

/// An input of the program if \p Source is one, or if there is no \p Source.
static RegId inputFrom(Emitter &Out, RegId Source, ValueType Type) {
  return Out.compute(Opcode::Opaque, Type,
                     Source ? ArrayRef(Source) : ArrayRef<RegId>(),
                     Out.P.intern(FromLibrary), Unrelated, IsInput);
}

/// The text or the stream that a call scans, unless that is a file.
static RegId scannedSource(Emitter &Out, const Operand &First) {
  QualType T = First.Value.Type;
  if (isStream(T) && !isStandard(T, "basic_ifstream"))
    return addressOf(Out, First.Value, /*ReadOnly=*/true);
  return {};
}

static void writeThrough(Emitter &Out, const Operand &Op, bool Scans,
                         RegId Source) {
  Unit &U = Out.U;
  auto Written = [&](QualType T) {
    return Scans && valueTypeOf(U, T).Kind == Sort::Int
               ? inputFrom(Out, Source, valueTypeOf(U, T))
               : RegId();
  };
  QualType Target = targetOf(U, Op.PassedAs);
  if (!Target.isNull() && !Target.isConstQualified()) {
    // What is scanned into a number is one number.
    if (RegId Input = Written(Target);
        Input && !holdsBytes(Target) && !Target->isAnyCharacterType())
      storeTo(Out, LValue::at(loadFrom(Out, Op.Value), Target), Input);
    else
      scribble(Out, loadFrom(Out, Op.Value), Target, Input);
  }
  if (!Op.isWritable())
    return;
  if (RegId Input = Written(Op.Value.Type))
    storeTo(Out, Op.Value, Input);
  else
    expose(Out, Op.Value, /*Writable=*/true);
}

/// A container that has no model may have lent out a pointer to an element.
static void writeLentElements(Emitter &Out, const Operand &Op) {
  QualType T = Op.Value.Type;
  if (!Op.isWritable() || libraryType(Out.U, T) || !T->isRecordType())
    return;
  if (QualType Element = memberType(T, "value_type");
      !Element.isNull() && hasCells(Out.U, Element))
    scribble(Out,
             Out.compute(Opcode::Opaque, pointerTo(Out.U, Element), {},
                         Out.P.intern(FromLibrary), Unrelated),
             Element);
}

/// The addresses that a pointer which comes back may be derived from.
static SmallVector<RegId, 2>
lentAddresses(Emitter &Out, ArrayRef<Operand> Operands, QualType Target) {
  SmallVector<RegId, 2> Addresses;
  for (const Operand &Op : Operands) {
    if (!targetOf(Out.U, Op.PassedAs).isNull())
      Addresses.push_back(loadFrom(Out, Op.Value));
    if (!Op.PassedAs->isReferenceType() || !hasCells(Out.U, Op.Value.Type))
      continue;
    bool IsReadOnly = !Op.isWritable() || Target.isConstQualified();
    Addresses.push_back(addressOf(Out, Op.Value, IsReadOnly));
    // A character of a string is no cell of ours, yet it changes the string.
    if (!IsReadOnly && libraryType(Out.U, Op.Value.Type).Is == Model::String)
      Out.clobber(Addresses.back());
  }
  llvm::erase(Addresses, RegId());
  for (RegId Address : Addresses)
    Out.escape(Address);
  return Addresses;
}

/// The numbers and texts that a call reads, if it is given nothing else.
static SmallVector<RegId, 4> plainOperands(Emitter &Out, const CallInfo &Call) {
  SmallVector<Operand, 4> Operands = operandsOf(Out.U, Call);
  auto IsText = [](const Operand &Op) {
    QualType Target = Op.PassedAs->isPointerType()
                          ? Op.PassedAs->getPointeeType()
                          : QualType();
    return !Target.isNull() && Target->isCharType() &&
           Target.isConstQualified();
  };
  auto IsNumber = [&](const Operand &Op) {
    return !Op.isWritable() &&
           representationOf(Out.U, Op.Value.Type) == Representation::Scalar &&
           valueTypeOf(Out.U, Op.Value.Type).Kind == Sort::Int;
  };
  if (!llvm::all_of(Operands, [&](const Operand &Op) {
        return IsText(Op) || IsNumber(Op);
      }))
    return {};
  SmallVector<RegId, 4> Values;
  for (const Operand &Op : Operands) {
    RegId Value = loadFrom(Out, Op.Value);
    Values.push_back(IsText(Op) ? textAt(Out, Value) : Value);
  }
  return Values;
}

static RegId integerResult(Emitter &Out, const CallInfo &Call, Behaviour Known,
                           ValueType Type) {
  switch (Known.Gives) {
  case Behaviour::Input: {
    RegId Read = Out.newRegister();
    Out.assign(Read, Type,
               inputFrom(Out, {},
                         ValueType::integer(Type.Bits - 1, /*Signed=*/false)));
    // It is negative only on failure.
    Out.ifThen(Out.opaque(ValueType::boolean(), FromLibrary, Seldom),
               [&] { Out.assign(Read, Type, Out.opaque(Type, FromLibrary)); });
    return Read;
  }
  case Behaviour::Natural:
    return inputFrom(Out, {}, ValueType::integer(31, /*Signed=*/false));
  case Behaviour::Character: {
    RegId Read = Out.newRegister();
    Out.assign(Read, Type, Out.constant(-1));
    Out.ifThen(inputFrom(Out, {}, ValueType::boolean()), [&] {
      Out.assign(Read, Type,
                 inputFrom(Out, {}, ValueType::integer(8, /*Signed=*/false)));
    });
    return Read;
  }
  case Behaviour::Parsed:
    return inputFrom(Out, loadFrom(Out, Call.Args.front()), Type);
  default:
    // By its name and operands, a witness knows a second call for the same.
    if (!Known.UsesStream && !Out.U.IsLazy)
      if (SmallVector<RegId, 4> Operands = plainOperands(Out, Call);
          !Operands.empty())
        return Out.compute(Opcode::Opaque, Type, Operands,
                           Out.P.intern(Call.Callee->getNameAsString()),
                           Unrelated);
    return Out.compute(Opcode::Opaque, Type, {}, Out.P.intern(FromLibrary),
                       Known.UsesStream ? External : Unrelated);
  }
}

static LValue knownResult(Emitter &Out, const CallInfo &Call,
                          ArrayRef<Operand> Operands, Behaviour Known) {
  Unit &U = Out.U;
  QualType Returned = Call.Callee->getReturnType();
  QualType T = Returned.getNonReferenceType();
  if (Call.Result) {
    createUnknown(Out, *Call.Result, FromLibrary);
    return *Call.Result;
  }
  bool IsReference = Returned->isReferenceType();
  // Streams and strings hand themselves on.
  if (IsReference && T->isRecordType() && !Operands.empty() &&
      Operands.front().isWritable() &&
      U.Context.hasSameUnqualifiedType(T, Operands.front().Value.Type))
    return Operands.front().Value;
  ValueType Type = valueTypeOf(U, Returned);
  QualType Target = IsReference ? T : targetOf(U, T);
  RegId Value;
  if (Target.isNull() && Type.Kind == Sort::Int) {
    Value = integerResult(Out, Call, Known, Type);
  } else if (Type.Kind != Sort::None) {
    bool Reads = Known.Gives == Behaviour::Input;
    Value = Out.compute(
        Opcode::Opaque, Type,
        Reads || Target.isNull() ? SmallVector<RegId, 2>()
                                 : lentAddresses(Out, Operands, Target),
        Out.P.intern(FromLibrary), Known.UsesStream ? External : Unrelated,
        Reads ? IsInput : 0);
  }
  // What is copied as bytes changes its contents with no call to show for it.
  bool LendsInside = Call.This && !Target.isNull() &&
                     !Target.isConstQualified() &&
                     objectClass(U, Call.This->Type) &&
                     Call.This->Type.isTriviallyCopyableType(U.Context);
  if (Known.Gives == Behaviour::Unstable || LendsInside)
    Out.clobber(Value);
  return IsReference ? LValue::at(Value, T) : LValue::value(Value, T);
}

static bool takesArgumentList(Unit &U, const FunctionDecl *Callee) {
  return !Callee->param_empty() && U.Context.hasSameUnqualifiedType(
                                       Callee->parameters().back()->getType(),
                                       U.Context.getAdjustedParameterType(
                                           U.Context.getBuiltinVaListType()));
}

static LValue callKnown(Emitter &Out, const CallInfo &Call, Behaviour Known) {
  const FunctionDecl *Callee = Call.Callee;
  SmallVector<Operand, 4> Operands = operandsOf(Out.U, Call);
  auto MayThrowNow = [&] {
    if (!isNoThrow(Callee) && !Callee->isExternC() && !Callee->getBuiltinID())
      Out.opaque({}, "library exception", MayThrow);
  };
  bool Scans = Known.Does == Behaviour::Scans;
  RegId Source;
  if (Scans)
    Source = nameOf(Callee) == "sscanf" ? loadFrom(Out, Call.Args.front())
                                        : scannedSource(Out, Operands.front());
  if (Known.Does != Behaviour::Reads && !isa<CXXDestructorDecl>(Callee))
    for (const Operand &Op : Operands) {
      if (Op.IsVariadic && Known.SparesVariadics)
        continue;
      writeThrough(Out, Op, Scans, Source);
      if (!isa<CXXConstructorDecl>(Callee))
        writeLentElements(Out, Op);
      // As `strtol` does, it may store a pointer into another operand.
      if (QualType Target = targetOf(Out.U, Op.PassedAs);
          !Target.isNull() && Target->isPointerType())
        lentAddresses(Out, Operands, Target->getPointeeType());
    }
  // What a `va_list` holds escaped when it was passed, and `%n` writes there.
  if (Known.Does != Behaviour::Reads && !Known.SparesVariadics &&
      takesArgumentList(Out.U, Callee))
    scribble(
        Out,
        Out.opaque(pointerTo(Out.U, Out.U.Context.IntTy), "variable arguments"),
        Out.U.Context.IntTy);
  for (auto [Index, Op] : llvm::enumerate(Operands)) {
    QualType Target = targetOf(Out.U, Op.PassedAs);
    if (Target.isNull() ||
        !(Target->isVoidType() || (Op.IsVariadic && !holdsBytes(Target))))
      continue;
    // An address that is printed, or written out as bytes, may be read back.
    Out.escape(loadFrom(Out, Op.Value));
    if (const auto *Source = dyn_cast_or_null<CallExpr>(Call.Source);
        Source && Callee->isExternC() && Known.Does != Behaviour::Reads &&
        Target->isVoidType() && !Target.isConstQualified())
      clobberOverrun(Out, Source, Index, loadFrom(Out, Op.Value));
  }
  if (Known.UsesStream)
    runHook(Out, Hook::Stream);
  MayThrowNow();
  return knownResult(Out, Call, Operands, Known);
}

// Functions that may do anything

/// The engine forgets what unseen code can reach, but a fact that holds at all
/// times is only withdrawn by a store.
static void recordStores(Emitter &Out, const Operand &Op, RegId Passed) {
  Unit &U = Out.U;
  QualType T = Op.PassedAs.getNonReferenceType();
  if (ClassId Class = objectClass(U, T))
    Out.escape(Passed, Class);
  QualType Target = targetOf(U, T);
  if (Target.isNull() && !T->isMemberPointerType())
    return;
  RegId Pointer =
      Op.PassedAs->isReferenceType() ? loadFrom(Out, Op.Value) : Passed;
  if (Target.isNull() || Target->isFunctionType())
    return Out.escape(Pointer);
  if (Target->isFunctionPointerType() && Pointer)
    Out.escape(loadFrom(Out, LValue::at(Pointer, Target)));
  if (ClassId Class = objectClass(U, Target))
    Out.escape(Pointer, Class);
  // A `const void *` is as often a cookie that comes back without its `const`.
  else if (!Target.isConstQualified() || Target->isVoidType())
    scribble(Out, Pointer, Target);
}

static LValue runLibraryCode(Emitter &Out, const CallInfo &Call,
                             ArrayRef<RegId> Args) {
  QualType Returned = Call.Callee->getReturnType();
  QualType T = Returned.getNonReferenceType();
  QualType Target = Returned->isReferenceType() ? T : targetOf(Out.U, T);
  uint8_t Flags = Out.Exceptions && !isNoThrow(Call.Callee) ? MayThrow : 0;
  if (!Target.isNull() && Target.isConstQualified())
    Flags |= ReadOnly;
  RegId Value = Out.compute(
      Opcode::Unseen, Call.Result ? ValueType() : valueTypeOf(Out.U, Returned),
      Args, Out.P.intern(FromLibrary), LibraryOnly, Flags);
  if (Call.Result)
    return *Call.Result;
  return Returned->isReferenceType() ? LValue::at(Value, T)
                                     : LValue::value(Value, T);
}

static LValue callUnknown(Emitter &Out, const CallInfo &Written) {
  callWithCookie(Out, Written);
  const CallInfo Call = withoutCookie(Out, Written);
  const FunctionDecl *Callee = Call.Callee;
  exposeCallees(Out.U, Callee);
  noteNewHandler(Out, Call);
  callThreadBody(Out, Call);
  SmallVector<RegId, 4> Args;
  bool MayBindStream = isAnyStream(Callee->getReturnType());
  for (const Operand &Op : operandsOf(Out.U, Call)) {
    bool ByAddress = Op.PassedAs->isReferenceType();
    RegId Passed = ByAddress ? addressOf(Out, Op.Value, !Op.isWritable())
                             : loadFrom(Out, Op.Value);
    recordStores(Out, Op, Passed);
    if (Op.isWritable() && libraryType(Out.U, Op.PassedAs).Is == Model::Any)
      forgetBoxes(Out, Op.PassedAs);
    // A system call or a C library may take an address as a number.
    if (!ByAddress && !isStandard(Callee) && !Callee->getBuiltinID())
      Out.clobber(addressWithin(Out, Op.Value));
    if (!ByAddress)
      exposeDestructor(Out.U, Op.PassedAs);
    MayBindStream |= isAnyStream(Op.PassedAs);
    if (Passed)
      Args.push_back(Passed);
  }
  if (libraryType(Out.U, Callee->getReturnType()).Is == Model::Any)
    forgetBoxes(Out, Callee->getReturnType());
  if (MayBindStream)
    addUnseenCodeToHook(Out.U, Hook::Stream);

  // Another unit may define it, or a contract describe it.
  LValue Value =
      isStandard(Callee) || Callee->getBuiltinID()
          ? runLibraryCode(Out, Call, Args)
          : transfer(Out, Opcode::Call, functionOf(Out.U, Callee, Call.Of), {},
                     Callee->getType()->castAs<FunctionProtoType>(), Call);
  if (Call.Result)
    createUnknown(Out, *Call.Result, FromLibrary);
  return Value;
}

LValue callLibrary(Emitter &Out, const CallInfo &Call) {
  Behaviour Known = behaviourOf(Out.U, Call);
  return Known.Does == Behaviour::Anything ? callUnknown(Out, Call)
                                           : callKnown(Out, Call, Known);
}

} // namespace fjcheck::lowering
