//===- Strings.cpp - std::string and std::string_view ---------------------===//
//
// A string is the number of its text, so equal strings are equal integers. It
// can hold no object, and any operation without a model just makes it unknown.
// A view is like a pointer to characters: unless they are a literal's, they may
// differ each time that they are read.
//
//===----------------------------------------------------------------------===//

#include "Core/Constructs.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Expansion.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

static RegId literal(Emitter &Out, StringRef Text) {
  return Out.compute(Opcode::Text, SizeType, {}, Out.P.intern(Text));
}

RegId textAt(Emitter &Out, RegId Chars) {
  return Out.binary(BinaryOp::Concat, SizeType, literal(Out, ""), Chars);
}

static bool isView(const LValue &L) {
  return isStandard(L.Type, "basic_string_view");
}

std::optional<RegId> textOf(Expansion &E, const LValue &Arg) {
  if (libraryType(E.U, Arg.Type).Is == Model::String)
    return isView(Arg) ? textAt(E.Out, loadFrom(E.Out, Arg))
                       : loadFrom(E.Out, Arg);
  const Type *Char = Arg.Type->getPointeeOrArrayElementType();
  if (Char == Arg.Type.getTypePtr() || !Char->isCharType())
    return std::nullopt;
  return textAt(E.Out, Arg.Type->isArrayType()
                           ? addressOf(E.Out, Arg, /*ReadOnly=*/true)
                           : loadFrom(E.Out, Arg));
}

static RegId textOrUnknown(Expansion &E, const LValue &Arg) {
  if (std::optional<RegId> Text = textOf(E, Arg))
    return *Text;
  RegId Unknown = E.Out.opaque(SizeType, StringContents);
  return Arg.Type->isCharType() ? E.Out.binary(BinaryOp::Concat, SizeType,
                                               Unknown, literal(E.Out, "?"))
                                : Unknown;
}

static RegId combine(Expansion &E, BinaryOp Op, const LValue &A,
                     const LValue &B) {
  RegId Left = textOrUnknown(E, A);
  return E.Out.binary(Op, SizeType, Left, textOrUnknown(E, B));
}

static void forgetMovedStrings(Expansion &E) {
  for (auto [Index, Arg] : llvm::enumerate(E.Args))
    if (E.isMovable(Index) && isStandard(Arg.Type, "basic_string"))
      expose(E.Out, Arg, /*Writable=*/true);
}

static Expanded expandOperator(Expansion &E) {
  if (E.is({"operator+"})) {
    mayAllocate(E.Out);
    RegId Joined = combine(E, BinaryOp::Concat, E.Args[0], E.Args[1]);
    forgetMovedStrings(E);
    return E.result(Joined);
  }
  if (!E.resultType()->isBooleanType())
    return std::nullopt;
  if (E.is({"operator==", "operator!="})) {
    RegId Left = textOrUnknown(E, E.Args[0]);
    return E.compare(Left, textOrUnknown(E, E.Args[1]));
  }
  RegId Order = combine(E, BinaryOp::Compare, E.Args[0], E.Args[1]);
  return E.compare(Order, E.Out.constant(0));
}

static bool isStandardCall(const Stmt *S) {
  const Decl *Callee = nullptr;
  if (const auto *Call = dyn_cast<CallExpr>(S))
    Callee = Call->getDirectCallee();
  else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
    Callee = Construct->getConstructor();
  else if (const auto *Member = dyn_cast<MemberExpr>(S))
    Callee = Member->getMemberDecl();
  return Callee && isInSystemHeader(Callee->getASTContext().getSourceManager(),
                                    Callee->getLocation());
}

/// Whether \p Code may run the user's code, which may cast `const` away.
static bool callsUserCode(Unit &U, const Stmt *Code) {
  return !walk(Code, [&](const Stmt *S) {
    const FunctionDecl *Callee = nullptr;
    if (const auto *Call = dyn_cast<CallExpr>(S))
      Callee = Call->getDirectCallee();
    else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
      Callee = Construct->getConstructor();
    else
      return true;
    return Callee &&
           (Callee->isTrivial() || treatmentOf(U, Callee) == Treatment::Closed);
  });
}

/// Whether \p S names a member of a string that gives out its characters.
static bool givesView(const Stmt *S) {
  const auto *Member = dyn_cast<MemberExpr>(S);
  const auto *Method =
      Member ? dyn_cast<CXXMethodDecl>(Member->getMemberDecl()) : nullptr;
  if (!Method)
    return false;
  QualType T = Method->getReturnType();
  return !T->isArithmeticType() && !T->isVoidType() &&
         !isStandard(T, "basic_string");
}

/// Whether a character of the local string \p Var may be written in place,
/// which is the one change that leaves pointers and views valid.
static bool mayBeWrittenInPlace(Unit &U, const VarDecl *Var) {
  const auto *Owner = dyn_cast<FunctionDecl>(Var->getDeclContext());
  if (!Var->hasLocalStorage() || !Owner || !Owner->getBody() ||
      (isa<ParmVarDecl>(Var) && isa<CXXConstructorDecl>(Owner)))
    return true;
  llvm::SmallPtrSet<const Expr *, 8> Mentions, Harmless;
  bool RunsUserCode = callsUserCode(U, Owner->getBody());
  auto Allow = [&](const Expr *Use) { Harmless.insert(Use->IgnoreParens()); };
  walk(Owner->getBody(), [&](const Stmt *S) {
    if (const auto *Loose = dyn_cast<ExplicitCastExpr>(S);
        Loose && Loose->getCastKind() == CK_NoOp &&
        holdsBytes(Loose->isGLValue() || !Loose->getType()->isPointerType()
                       ? Loose->getType()
                       : Loose->getType()->getPointeeType())) {
      Mentions.insert(Loose);
    } else if (const auto *Name = dyn_cast<DeclRefExpr>(S);
               Name && Name->getDecl() == Var) {
      Mentions.insert(Name);
    } else if (const auto *Cast = dyn_cast<ImplicitCastExpr>(S)) {
      const auto *Index = dyn_cast<CXXOperatorCallExpr>(Cast->getSubExpr());
      if (Cast->getCastKind() == CK_LValueToRValue && Index &&
          isa_and_nonnull<CXXMethodDecl>(Index->getDirectCallee()) &&
          Index->getOperator() == OO_Subscript)
        Allow(Index->getArg(0));
    } else if (isStandardCall(S) && !(RunsUserCode && givesView(S))) {
      // The user's code might cast `const` away.
      for (const Stmt *Operand : S->children())
        if (const auto *Const = dyn_cast_or_null<ImplicitCastExpr>(Operand);
            Const && Const->getType().isConstQualified())
          Allow(Const->getSubExpr());
    } else if (const auto *Loop = dyn_cast<CXXForRangeStmt>(S);
               Loop && onlyReadsItems(Loop)) {
      Allow(Loop->getRangeInit());
    }
    return true;
  });
  return llvm::any_of(Mentions,
                      [&](const Expr *Use) { return !Harmless.contains(Use); });
}

/// Whether the string \p Named keeps its text while a pointer into it is valid.
static bool keepsItsText(Unit &U, const Expr *Named) {
  Named = Named ? Named->IgnoreParenImpCasts() : nullptr;
  if (!Named || Named->isPRValue())
    return Named;
  const auto *Name = dyn_cast<DeclRefExpr>(Named);
  const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  if (!Var)
    return false;
  // The compiler binds a reference to the range of a `for`.
  if (Var->getType()->isReferenceType())
    return Var->isImplicit() && keepsItsText(U, Var->getInit());
  return Var->getType().isConstQualified() || !mayBeWrittenInPlace(U, Var);
}

/// A pointer to the characters of `this`, from which `const` may be cast away.
static RegId lendCharacters(Expansion &E, ValueType Type) {
  RegId String = addressOf(E.Out, *E.Call.This, /*ReadOnly=*/true);
  E.Out.escape(String);
  return E.Out.derived(Type, StringContents, String);
}

/// What to read the characters of `this` from, for as long as that is allowed.
static RegId lastingText(Expansion &E) {
  const auto *Call = dyn_cast_or_null<CXXMemberCallExpr>(E.Call.Source);
  const FunctionDecl *In = E.Out.Definition;
  bool LendsTemporary =
      Call && E.is({"conversion"}) &&
      Call->getImplicitObjectArgument()->IgnoreParenImpCasts()->isPRValue() &&
      (!In || callsUserCode(E.U, In->getBody()));
  if (isView(*E.Call.This) ||
      (Call && !LendsTemporary &&
       keepsItsText(E.U, Call->getImplicitObjectArgument())))
    return *textOf(E, *E.Call.This);
  return lendCharacters(E, SizeType);
}

/// Whether \p Call is the compiler's, on the range of a `for`.
static bool isRangeOfLoop(const Expr *Call) {
  const auto *Member = dyn_cast_or_null<CXXMemberCallExpr>(Call);
  const Decl *Object =
      Member ? Member->getImplicitObjectArgument()->getReferencedDeclOfCallee()
             : nullptr;
  return Object && Object->isImplicit();
}

/// The pointers, iterators and references through which nothing is written.
static Expanded expandReading(Expansion &E) {
  bool IsOnlyRead = E.Out.OnlyRead.contains(E.Call.Source);
  if (!E.is({"c_str", "data", "begin", "cbegin", "end", "cend", "operator[]",
             "at", "front", "back"}) ||
      !(E.isConst() || IsOnlyRead))
    return std::nullopt;
  // Equal texts are one number, but two strings have two addresses.
  bool GivesChar = E.Call.Callee->getReturnType()->isReferenceType();
  if (E.is({"c_str", "data"}) ||
      (isView(*E.Call.This) && !GivesChar && !isRangeOfLoop(E.Call.Source)))
    return E.result(lendCharacters(E, valueTypeOf(E.U, E.resultType())));
  Emitter &Out = E.Out;
  QualType Char = E.U.Context.CharTy;
  RegId At =
      GivesChar && IsOnlyRead ? *textOf(E, *E.Call.This) : lastingText(E);
  if (!E.Args.empty())
    At = offsetBy(Out, At, loadFrom(Out, E.Args[0]), Char);
  if (E.is({"end", "cend", "back"}))
    At = offsetBy(
        Out, At,
        Out.compute(Opcode::Length, SizeType, loadFrom(Out, *E.Call.This)),
        Char);
  if (E.is({"back"}))
    At = offsetBy(Out, At, Out.constant(-1), Char);
  return GivesChar ? LValue::at(At, E.resultType()) : E.result(At);
}

static LValue expandChange(Expansion &E) {
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  bool Sets = E.Args.size() == 1 && E.is({"new", "operator=", "assign"});
  bool Appends =
      E.Args.size() == 1 && E.is({"operator+=", "append", "push_back"});
  bool Empties = E.is("new", 0) || E.is("clear", 0);
  if (!isNoThrow(E.Call.Callee) && !isView(This))
    mayAllocate(Out);
  RegId Text = Empties   ? literal(Out, "")
               : Sets    ? textOrUnknown(E, E.Args[0])
               : Appends ? combine(E, BinaryOp::Concat, This, E.Args[0])
                         : Out.opaque(SizeType, StringContents);
  storeTo(Out, This, Text, /*Initializes=*/E.Name == "new");
  forgetMovedStrings(E);

  QualType Returned = E.Call.Callee->getReturnType();
  if (Returned->isVoidType())
    return E.nothing();
  if (Returned->isReferenceType() &&
      libraryType(E.U, Returned).Is == Model::String)
    return This;
  // A later store through the result changes the string.
  Out.escape(addressOf(Out, This));
  return Returned->isReferenceType()
             ? LValue::at(Out.opaque(ValueType::pointer(), StringContents),
                          E.resultType())
             : E.unknownResult(StringContents);
}

/// Throws if a position among the arguments is out of range.
static void checkPositions(Expansion &E) {
  Emitter &Out = E.Out;
  bool TakesPosition =
      E.is({"at", "substr", "erase", "insert", "replace", "compare"});
  if (TakesPosition && !E.Args.empty() && E.parameter(0)->isIntegerType())
    E.throwUnless(E.test(
        E.is({"at"}) ? BinaryOp::ULt : BinaryOp::ULe, loadFrom(Out, E.Args[0]),
        Out.compute(Opcode::Length, SizeType, loadFrom(Out, *E.Call.This))));
  if (E.is({"copy"}))
    E.throwUnless(E.choice(StringContents));
  if (TakesPosition || E.is({"new", "assign", "append"}))
    for (size_t I = 1; I < E.Args.size(); ++I)
      if (libraryType(E.U, E.Args[I - 1].Type).Is == Model::String &&
          E.parameter(I)->isIntegerType())
        E.throwUnless(E.test(BinaryOp::ULe, loadFrom(Out, E.Args[I]),
                             Out.compute(Opcode::Length, SizeType,
                                         loadFrom(Out, E.Args[I - 1]))));
}

/// Whether a string does nothing with an argument of type \p T but read it.
static bool isOnlyData(Unit &U, QualType T) {
  Model Is = libraryType(U, T).Is;
  return !carriesUserCode(U, T) &&
         (!T->isRecordType() || Is == Model::String || Is == Model::Cursor ||
          isStandard(T, "initializer_list"));
}

Expanded expandString(Expansion &E) {
  Emitter &Out = E.Out;
  bool MayChange = E.Call.This && !E.isConst();
  if (E.Call.Result || !llvm::all_of(E.Args, [&](const LValue &Arg) {
        return isOnlyData(E.U, Arg.Type);
      })) {
    // A later store through the result changes the string.
    if (MayChange && E.Name != "new")
      Out.escape(addressOf(Out, *E.Call.This));
    return std::nullopt;
  }
  if (LibraryType Type =
          libraryType(E.U, MayChange ? E.Call.This->Type : E.resultType());
      hasOwnAllocator(E.U, Type))
    E.runUnseen();
  if (!E.Call.This)
    return expandOperator(E);
  checkPositions(E);

  const LValue &This = *E.Call.This;
  if (E.is({"size", "length"}))
    return E.result(Out.compute(Opcode::Length, SizeType, loadFrom(Out, This)));
  if (E.is({"empty"}))
    return E.result(
        E.test(BinaryOp::Eq,
               Out.compute(Opcode::Length, SizeType, loadFrom(Out, This)),
               Out.constant(0)));
  if (E.is({"conversion"}))
    return E.result(lastingText(E));
  if (E.is({"reserve", "shrink_to_fit"})) {
    if (!E.Args.empty())
      E.limitSize(loadFrom(Out, E.Args[0]));
    mayAllocate(Out);
    return E.nothing();
  }
  if (E.is("swap", 1)) {
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (Expanded Result = expandReading(E); Result || E.isConst())
    return Result;
  return expandChange(E);
}

} // namespace fjcheck::lowering
