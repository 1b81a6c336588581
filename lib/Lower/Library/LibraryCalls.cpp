//===- LibraryCalls.cpp - Calls of library code that is not lowered -------===//

#include "Lower/Library/KnownFunctions.h"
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

void Emitter::scribble(RegId Pointer, QualType Pointee, RegId Value) {
  Pointee = U.Context.getBaseElementType(Pointee);
  if (!Pointer || Pointee->isFunctionType() ||
      (!Pointee->isVoidType() && !U.hasCells(Pointee)))
    return;
  if (U.representation(Pointee) != Representation::Scalar)
    return clobber(Pointer, U.objectClass(Pointee));
  store(LValue::at(offset(Pointer, opaque(SizeType, FromLibrary), Pointee),
                   Pointee),
        Value ? Value : opaque(U.valueType(Pointee), WrittenByLibrary));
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
    return Out.address(First.Value, /*ReadOnly=*/true);
  return {};
}

static void writeThrough(Emitter &Out, const Operand &Op, bool Scans,
                         RegId Source) {
  Unit &U = Out.U;
  auto Written = [&](QualType T) {
    return Scans && U.valueType(T).Kind == Sort::Int
               ? inputFrom(Out, Source, U.valueType(T))
               : RegId();
  };
  QualType Target = targetOf(U, Op.PassedAs);
  if (!Target.isNull() && !Target.isConstQualified()) {
    // What is scanned into a number is one number.
    if (RegId Input = Written(Target); Input && !holdsBytes(Target))
      Out.store(LValue::at(Out.load(Op.Value), Target), Input);
    else
      Out.scribble(Out.load(Op.Value), Target, Input);
  }
  if (!Op.isWritable())
    return;
  if (RegId Input = Written(Op.Value.Type))
    Out.store(Op.Value, Input);
  else
    Out.expose(Op.Value, /*Writable=*/true);
}

/// A container that has no model may have lent out a pointer to an element.
static void writeLentElements(Emitter &Out, const Operand &Op) {
  QualType T = Op.Value.Type;
  if (!Op.isWritable() || libraryType(Out.U, T) || !T->isRecordType())
    return;
  if (QualType Element = memberType(T, "value_type");
      !Element.isNull() && Out.U.hasCells(Element))
    Out.scribble(Out.compute(Opcode::Opaque, Out.U.pointerTo(Element), {},
                             Out.P.intern(FromLibrary), Unrelated),
                 Element);
}

/// The addresses that a pointer which comes back may be derived from.
static SmallVector<RegId, 2>
lentAddresses(Emitter &Out, ArrayRef<Operand> Operands, QualType Target) {
  SmallVector<RegId, 2> Addresses;
  for (const Operand &Op : Operands) {
    if (!targetOf(Out.U, Op.PassedAs).isNull())
      Addresses.push_back(Out.load(Op.Value));
    if (!Op.PassedAs->isReferenceType() || !Out.U.hasCells(Op.Value.Type))
      continue;
    bool IsReadOnly = !Op.isWritable() || Target.isConstQualified();
    Addresses.push_back(Out.address(Op.Value, IsReadOnly));
    // A character of a string is no cell of ours, yet it changes the string.
    if (!IsReadOnly && libraryType(Out.U, Op.Value.Type).Is == Model::String)
      Out.clobber(Addresses.back());
  }
  llvm::erase(Addresses, RegId());
  for (RegId Address : Addresses)
    Out.escape(Address);
  return Addresses;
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
    return inputFrom(Out, Out.load(Call.Args.front()), Type);
  default:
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
    Out.createUnknown(*Call.Result, FromLibrary);
    return *Call.Result;
  }
  bool IsReference = Returned->isReferenceType();
  // Streams and strings hand themselves on.
  if (IsReference && T->isRecordType() && !Operands.empty() &&
      Operands.front().isWritable() &&
      U.Context.hasSameUnqualifiedType(T, Operands.front().Value.Type))
    return Operands.front().Value;
  ValueType Type = U.valueType(Returned);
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
                     U.objectClass(Call.This->Type) &&
                     Call.This->Type.isTriviallyCopyableType(U.Context);
  if (Known.Gives == Behaviour::Unstable || LendsInside)
    Out.clobber(Value);
  return IsReference ? LValue::at(Value, T) : LValue::value(Value, T);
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
    Source = nameOf(Callee) == "sscanf" ? Out.load(Call.Args.front())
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
  for (auto [Index, Op] : llvm::enumerate(Operands)) {
    QualType Target = targetOf(Out.U, Op.PassedAs);
    if (Target.isNull() ||
        !(Target->isVoidType() || (Op.IsVariadic && !holdsBytes(Target))))
      continue;
    // An address that is printed, or written out as bytes, may be read back.
    Out.escape(Out.load(Op.Value));
    if (const auto *Source = dyn_cast_or_null<CallExpr>(Call.Source);
        Source && Callee->isExternC() && Known.Does != Behaviour::Reads &&
        Target->isVoidType() && !Target.isConstQualified())
      Out.clobberOverrun(Source, Index, Out.load(Op.Value));
  }
  if (Known.UsesStream)
    Out.runHook(Hook::Stream);
  MayThrowNow();
  return knownResult(Out, Call, Operands, Known);
}

// Functions that may do anything

/// The engine forgets what unseen code can reach, but a fact that holds at all
/// times is only withdrawn by a store.
static void recordStores(Emitter &Out, const Operand &Op, RegId Passed) {
  Unit &U = Out.U;
  QualType T = Op.PassedAs.getNonReferenceType();
  if (ClassId Class = U.objectClass(T))
    Out.escape(Passed, Class);
  QualType Target = targetOf(U, T);
  if (Target.isNull() && !T->isMemberPointerType())
    return;
  RegId Pointer = Op.PassedAs->isReferenceType() ? Out.load(Op.Value) : Passed;
  if (Target.isNull() || Target->isFunctionType())
    return Out.escape(Pointer);
  if (Target->isFunctionPointerType() && Pointer)
    Out.escape(Out.load(LValue::at(Pointer, Target)));
  if (ClassId Class = U.objectClass(Target))
    Out.escape(Pointer, Class);
  // A `const void *` is as often a cookie that comes back without its `const`.
  else if (!Target.isConstQualified() || Target->isVoidType())
    Out.scribble(Pointer, Target);
}

LValue Emitter::callUnknown(const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  U.exposeCallees(Callee);
  callWithCookie(Call);
  noteNewHandler(Call);
  callThreadBody(Call);
  SmallVector<RegId, 4> Args;
  bool MayBindStream = isAnyStream(Callee->getReturnType());
  for (const Operand &Op : operandsOf(U, Call)) {
    bool ByAddress = Op.PassedAs->isReferenceType();
    RegId Passed =
        ByAddress ? address(Op.Value, !Op.isWritable()) : load(Op.Value);
    recordStores(*this, Op, Passed);
    if (!ByAddress)
      U.exposeDestructor(Op.PassedAs);
    MayBindStream |= isAnyStream(Op.PassedAs);
    if (Passed)
      Args.push_back(Passed);
  }
  if (MayBindStream)
    U.addUnseenCodeToHook(Hook::Stream);

  // Another unit may define it, or a contract describe it.
  LValue Value =
      isStandard(Callee) || Callee->getBuiltinID()
          ? runLibraryCode(Call, Args)
          : transfer(Opcode::Call, U.functionOf(Callee, Call.Of), {},
                     Callee->getType()->castAs<FunctionProtoType>(), Call);
  if (Call.Result)
    createUnknown(*Call.Result, FromLibrary);
  return Value;
}

LValue Emitter::runLibraryCode(const CallInfo &Call, ArrayRef<RegId> Args) {
  QualType Returned = Call.Callee->getReturnType();
  QualType T = Returned.getNonReferenceType();
  QualType Target = Returned->isReferenceType() ? T : targetOf(U, T);
  uint8_t Flags = Exceptions && !isNoThrow(Call.Callee) ? MayThrow : 0;
  if (!Target.isNull() && Target.isConstQualified())
    Flags |= ReadOnly;
  RegId Value =
      compute(Opcode::Unseen, Call.Result ? ValueType() : U.valueType(Returned),
              Args, P.intern(FromLibrary), LibraryOnly, Flags);
  if (Call.Result)
    return *Call.Result;
  return Returned->isReferenceType() ? LValue::at(Value, T)
                                     : LValue::value(Value, T);
}

LValue Emitter::callLibrary(const CallInfo &Call) {
  Behaviour Known = behaviourOf(U, Call);
  return Known.Does == Behaviour::Anything ? callUnknown(Call)
                                           : callKnown(*this, Call, Known);
}

} // namespace fjcheck::lowering
