//===- Expansion.cpp - One library call, being replaced by its model ------===//

#include "Lower/Models/Expansion.h"
#include "llvm/ADT/StringSwitch.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *ElementReason =
    "element built by the standard library";

Expansion::Expansion(Emitter &Out, const CallInfo &Call)
    : Out(Out), U(Out.U), Call(Call), Name(nameOf(Call.Callee)),
      Args(Call.Args) {
  if (isa<CXXConstructorDecl>(Call.Callee))
    Name = "new";
  else if (isa<CXXConversionDecl>(Call.Callee))
    Name =
        Call.Callee->getReturnType()->isBooleanType() ? "bool" : "conversion";
  else if (OverloadedOperatorKind Op = Call.Callee->getOverloadedOperator())
    Name = std::string("operator") + getOperatorSpelling(Op);
  if (Name == "new" && !Args.empty() &&
      isStandard(Args.back().Type, "allocator"))
    Args.pop_back();
}

bool Expansion::isConst() const {
  const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
  return Method && Method->isConst();
}

QualType Expansion::parameter(size_t Index) const {
  return Index < Call.Callee->getNumParams()
             ? Call.Callee->getParamDecl(Index)->getType()
             : Args[Index].Type;
}

LValue Expansion::unknownResult(StringRef Reason) {
  return result(Out.opaque(U.valueType(resultType()), Reason));
}

Expanded Expansion::compare(RegId A, RegId B) {
  using enum BinaryOp;
  switch (Call.Callee->getOverloadedOperator()) {
  case OO_EqualEqual:
    return result(test(Eq, A, B));
  case OO_ExclaimEqual:
    return result(test(Ne, A, B));
  case OO_Less:
    return result(test(Lt, A, B));
  case OO_LessEqual:
    return result(test(Le, A, B));
  case OO_Greater:
    return result(test(Lt, B, A));
  case OO_GreaterEqual:
    return result(test(Le, B, A));
  default:
    return std::nullopt;
  }
}

void Expansion::empty(const LValue &From) {
  if (From.Where != LValue::Kind::Value)
    Out.store(From, Out.zero(U.valueType(From.Type)));
}

void Expansion::swapScalars(const LValue &A, const LValue &B) {
  RegId First = Out.load(A);
  Out.store(A, Out.load(B));
  Out.store(B, First);
}

RegId Expansion::convertPointer(RegId Pointer, QualType From, QualType To) {
  if (!From->isRecordType() || U.Context.hasSameUnqualifiedType(From, To))
    return Pointer;
  return To->isVoidType() ? Out.erase(Pointer, From)
                          : Out.upcast(Pointer, From, To);
}

void Expansion::runUnseen() {
  U.exposeCallees(Call.Callee);
  Out.callUnseen("standard library");
}

void Expansion::buildUnknown(const LValue &Dest, ArrayRef<LValue> From) {
  bool RunsUserCode = U.carriesUserCode(Dest.Type);
  for (const LValue &Arg : From) {
    Out.expose(Arg, /*Writable=*/false);
    RunsUserCode |= U.carriesUserCode(Arg.Type);
  }
  if (RunsUserCode)
    runUnseen();
  Out.createUnknown(Dest, ElementReason);
}

bool Expansion::buildScalar(const LValue &Dest, const LValue &From, bool Move) {
  QualType To = Dest.Type;
  LibraryType Target = libraryType(U, To);
  LibraryType Source = libraryType(U, From.Type);
  bool IsPointer = To->isPointerType() || Target.isSmartPointer();
  QualType Pointee = Target ? Target.Element : To->getPointeeType();
  RegId Value;
  if (Target.Is == Model::String) {
    std::optional<RegId> Text = textOf(*this, From);
    if (!Text)
      return false;
    Value = *Text;
  } else if (Target.Is == Model::TypeInfo && Source.Is == Model::TypeInfo) {
    Value = Out.load(From);
  } else if (IsPointer && From.Type->isNullPtrType()) {
    Value = Out.zero(U.valueType(To));
  } else if (IsPointer && From.Type->isPointerType()) {
    Value =
        convertPointer(Out.load(From), From.Type->getPointeeType(), Pointee);
  } else if (Target.isSmartPointer() && Source.isSmartPointer() &&
             (Source.Is != Model::WeakPtr || Target.Is == Model::WeakPtr)) {
    Value = convertPointer(Out.load(From), Source.Element, Pointee);
    if (Move && (Target.Is != Model::WeakPtr || Source.Is == Model::WeakPtr))
      empty(From);
  } else if (To->isIntegralOrEnumerationType() &&
             From.Type->isIntegralOrEnumerationType()) {
    Value = Out.convert(Out.load(From), From.Type, To);
  } else {
    return false;
  }
  Out.store(Dest, Value, /*Initializes=*/true);
  return true;
}

bool Expansion::buildCopy(const LValue &Dest, const LValue &From, bool Move) {
  if (!U.Context.hasSameUnqualifiedType(Dest.Type, From.Type))
    return false;
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  if (!Record || Dest.Type.isTriviallyCopyableType(U.Context)) {
    Out.copy(Dest, From, Special::CopyConstruct);
    return true;
  }
  const CXXConstructorDecl *Best = nullptr;
  for (const CXXConstructorDecl *Constructor : Record->ctors())
    if (Constructor->getNumParams() == 1 && !Constructor->isDeleted() &&
        (Constructor->isMoveConstructor()
             ? Move
             : Constructor->isCopyConstructor() && !Best))
      Best = Constructor;
  // One that nothing uses was never instantiated.
  if (!Best || (!Best->isDefined() &&
                (Best->isDefaulted() || Best->isTemplateInstantiation()) &&
                !libraryType(U, Record)))
    return false;
  Out.construct({.Callee = Best, .This = Dest, .Args = {From}});
  return true;
}

void Expansion::buildFrom(const LValue &Dest, const LValue &From, bool Move) {
  if (!buildScalar(Dest, From, Move) &&
      !buildCopy(Dest, From, Move && !From.Type.isConstQualified()))
    buildUnknown(Dest, From);
}

void Expansion::buildDefault(const LValue &Dest) {
  const CXXRecordDecl *Record = Dest.Type->getAsCXXRecordDecl();
  const CXXConstructorDecl *Declared =
      Record ? declaredDefaultConstructor(Record) : nullptr;
  if (Declared && Declared->getNumParams() == 0)
    Out.construct({.Callee = Declared, .This = Dest},
                  /*ZeroFirst=*/!Declared->isUserProvided() &&
                      !libraryType(U, Record));
  else if (Record)
    Out.defaultConstruct(Dest);
  else
    Out.zeroFill(Dest);
}

void Expansion::buildFromArguments(const LValue &Dest, size_t First) {
  ArrayRef<LValue> From = ArrayRef(Args).drop_front(First);
  if (From.empty())
    return buildDefault(Dest);
  if (From.size() == 1 &&
      (buildScalar(Dest, From[0], isMovable(First)) ||
       buildCopy(Dest, From[0],
                 isMovable(First) && !From[0].Type.isConstQualified())))
    return;
  // The library's own `new (p) T(args...)` has the overload and the
  // conversions.
  const CXXNewExpr *New = nullptr;
  const FunctionDecl *Construct =
      findReached(Call.Callee, [&](const FunctionDecl *F) {
        bool TakesPlace = F->getNumParams() == From.size() + 1 &&
                          F->getParamDecl(0)->getType()->isPointerType();
        if (!isStandard(F) || !F->getBody() ||
            (F->getNumParams() != From.size() && !TakesPlace))
          return false;
        for (auto [Param, Arg] :
             llvm::zip(F->parameters().take_back(From.size()), From))
          if (!U.Context.hasSameUnqualifiedType(
                  Param->getType().getNonReferenceType(), Arg.Type))
            return false;
        return !walk(F->getBody(), [&](const Stmt *S) {
          New = dyn_cast<CXXNewExpr>(S);
          return !New || !U.Context.hasSameUnqualifiedType(
                             New->getAllocatedType(), Dest.Type);
        });
      });
  if (Construct && New->getInitializer())
    Out.initializeWith(Dest, New->getInitializer(),
                       Construct->parameters().take_back(From.size()), From);
  else
    buildUnknown(Dest, From);
}

SmallVector<const FieldDecl *, 2> fieldsOf(QualType T) {
  return SmallVector<const FieldDecl *, 2>(T->getAsCXXRecordDecl()->fields());
}

LValue Expansion::reversed(RegId Position) {
  const LValue &Iterator = *Call.Result;
  Out.create(Iterator, Part::Complete, [&] {
    for (const FieldDecl *Member : fieldsOf(Iterator.Type))
      Out.store(Out.member(Iterator, Member), Position);
  });
  return Iterator;
}

void whileLoop(Emitter &Out, llvm::function_ref<RegId()> Condition,
               CodeBuilder::Action Body) {
  BlockId Head = Out.newBlock();
  BlockId Inside = Out.newBlock();
  BlockId After = Out.newBlock();
  Out.enter(Head);
  Out.branch(Condition(), Inside, After);
  Out.enter(Inside);
  Body();
  Out.jump(Head);
  Out.enter(After);
}

ClassId modelClass(Unit &U, StringRef Name, QualType For) {
  Class Prototype;
  Prototype.Name = Prototype.QualifiedName = U.P.intern(Name);
  Prototype.Link = For->getLinkage() == clang::Linkage::External
                       ? Linkage::Inline
                       : Linkage::Internal;
  Prototype.InLibrary = Prototype.Defined = true;
  return U.synthesizeClass("fjcheck." + Name + "." +
                               U.mangle(For.getUnqualifiedType()),
                           std::move(Prototype));
}

FieldId modelField(Unit &U, ClassId Owner, StringRef Name, Field Prototype) {
  Prototype.Name = U.P.intern(Name);
  Prototype.Link = U.P[Owner].Link;
  Prototype.Owner = Owner;
  Prototype.InLibrary = Prototype.Public = true;
  Prototype.Const = false;
  return U.synthesizeField(U.P.str(U.P[Owner].Key) + "." + Name, Prototype);
}

} // namespace fjcheck::lowering
