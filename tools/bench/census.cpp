//===- census.cpp - Lists downcasts by a plain walk of the AST ------------===//
//
// usage: cast-census FILE... -- FLAGS
//
// Prints a line of JSON for each downcast, and for each use of a function
// template, which may be a cast helper. It is a second opinion on what the
// report must list, so it shares no code with lib/.
//
//===----------------------------------------------------------------------===//

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/Attr.h"
#include "clang/AST/RecordLayout.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Basic/Builtins.h"
#include "clang/Tooling/CompilationDatabase.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

static bool derives(QualType Derived, QualType Base) {
  const CXXRecordDecl *D = Derived->getAsCXXRecordDecl();
  const CXXRecordDecl *B = Base->getAsCXXRecordDecl();
  return D && B && D->hasDefinition() && D->isDerivedFrom(B);
}

static bool isBytes(QualType T) {
  const Type *Element = T->getBaseElementTypeUnsafe();
  return Element->isCharType() || Element->isStdByteType();
}

static bool holdsSizeOf(const Stmt *S, QualType T) {
  if (const auto *Size = dyn_cast_or_null<UnaryExprOrTypeTraitExpr>(S))
    return Size->getKind() == UETT_SizeOf &&
           declaresSameEntity(Size->getTypeOfArgument()
                                  ->getBaseElementTypeUnsafe()
                                  ->getAsCXXRecordDecl(),
                              T->getAsCXXRecordDecl());
  return S && llvm::any_of(S->children(), [&](const Stmt *Child) {
           return holdsSizeOf(Child, T);
         });
}

static bool allocates(const FunctionDecl *F) {
  return F->hasAttr<RestrictAttr>() || F->hasAttr<AllocSizeAttr>() ||
         F->getOverloadedOperator() == OO_New ||
         F->getOverloadedOperator() == OO_Array_New ||
         llvm::is_contained({Builtin::BImalloc, Builtin::BIcalloc,
                             Builtin::BIrealloc, Builtin::BIalloca,
                             Builtin::BI__builtin_alloca},
                            F->getBuiltinID());
}

/// Whether the `void *` \p E is storage in which a \p T is yet to be made.
static bool isRawStorage(const Expr *E, QualType T) {
  E = E->IgnoreParens();
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return (Call->getDirectCallee() && allocates(Call->getDirectCallee())) ||
           llvm::any_of(Call->arguments(),
                        [&](const Expr *Arg) { return holdsSizeOf(Arg, T); });
  const auto *Cast = dyn_cast<CastExpr>(E);
  if (!Cast || !Cast->getSubExpr()->getType()->isPointerType())
    return false;
  QualType Before = Cast->getSubExpr()->getType()->getPointeeType();
  return Before->isVoidType() ? isRawStorage(Cast->getSubExpr(), T)
                              : isBytes(Before);
}

/// Whether \p T is a class with members. A pointer to any other is a handle.
static bool hasMembers(QualType T) {
  const CXXRecordDecl *Class = T.isNull() ? nullptr : T->getAsCXXRecordDecl();
  return Class && Class->hasDefinition() &&
         (!Class->isEmpty() || Class->getNumBases());
}

/// Whether \p Is holds of \p T, or of a base or member that may be at its
/// start.
static bool startsWith(QualType T, llvm::function_ref<bool(QualType)> Is) {
  if (Is(T))
    return true;
  if (const ArrayType *Array = T->getAsArrayTypeUnsafe())
    return startsWith(Array->getElementType(), Is);
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return false;
  ASTContext &Context = Class->getASTContext();
  return llvm::any_of(Class->fields(),
                      [&](const FieldDecl *F) {
                        return !Context.getFieldOffset(F) &&
                               startsWith(F->getType(), Is);
                      }) ||
         llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
           return !Base.isVirtual() &&
                  Context.getASTRecordLayout(Class)
                      .getBaseClassOffset(Base.getType()->getAsCXXRecordDecl())
                      .isZero() &&
                  startsWith(Base.getType(), Is);
         });
}

/// Whether \p S names an array of bytes, or makes one.
static bool mentionsBuffer(const Stmt *S) {
  const auto *E = dyn_cast_or_null<Expr>(S);
  if (const auto *New = dyn_cast_or_null<CXXNewExpr>(E))
    return isBytes(New->getAllocatedType());
  return E && !isa<CallExpr>(E) &&
         ((E->getType()->isArrayType() && isBytes(E->getType())) ||
          llvm::any_of(E->children(), mentionsBuffer));
}

/// The name of the standard class that \p T is, points to or refers to.
static StringRef standardClass(QualType T) {
  const CXXRecordDecl *Class = T->getPointeeCXXRecordDecl();
  return Class && Class->isInStdNamespace() ? Class->getName() : "";
}

/// Whether \p E is a call of `any_cast`, or of `get` or `get_if` on a variant.
static bool takesAlternative(const Expr *E) {
  const auto *Call = dyn_cast<CallExpr>(E);
  const FunctionDecl *F = Call ? Call->getDirectCallee() : nullptr;
  return F && F->isInStdNamespace() && F->getIdentifier() &&
         F->getNumParams() == 1 &&
         llvm::is_contained({"any_cast", "get", "get_if"}, F->getName()) &&
         llvm::is_contained({"any", "variant"},
                            standardClass(F->getParamDecl(0)->getType()));
}

/// Whether \p Holder is a union of several types, with a tag beside it. Of the
/// members, only numbers, pointers and named classes are counted.
static bool isTaggedUnion(const FieldDecl *Holder) {
  const CXXRecordDecl *Union = Holder->getType()->getAsCXXRecordDecl();
  if (!Union || !Union->isUnion() || Holder->getParent()->isUnion())
    return false;
  llvm::DenseSet<const Type *> Types;
  bool HasOnlyNumbers = true;
  for (const FieldDecl *Member : Union->fields()) {
    QualType T = Member->getType();
    bool IsNumber = T->isArithmeticType() && !isBytes(T) &&
                    !StringRef(T.getAsString()).contains("intptr_t");
    bool IsOther = T->isPointerType() ||
                   (hasMembers(T) && !T->getAsCXXRecordDecl()->isEmpty() &&
                    !T->isUnionType() && Member->getIdentifier());
    if (IsNumber || IsOther)
      Types.insert(T.getCanonicalType().getTypePtr());
    HasOnlyNumbers &= !IsOther;
  }
  return Types.size() > 1 &&
         llvm::any_of(Holder->getParent()->fields(), [&](const FieldDecl *Tag) {
           return Tag->getType()->isEnumeralType() ||
                  (Tag->getType()->isIntegerType() && Tag->getIdentifier() &&
                   !HasOnlyNumbers);
         });
}

/// Whether the glvalue \p E is written as a part of a union's member.
static bool liesInUnion(const Expr *E) {
  E = E->IgnoreParenImpCasts();
  if (const auto *Item = dyn_cast<ArraySubscriptExpr>(E))
    return liesInUnion(Item->getBase());
  const auto *Member = dyn_cast<MemberExpr>(E);
  const auto *Field =
      Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr;
  return Field &&
         (Field->getParent()->isUnion() || liesInUnion(Member->getBase()));
}

/// What a pointer or a `shared_ptr` points to, or else null.
static QualType pointee(QualType T) {
  const auto *Smart = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      T->getAsCXXRecordDecl());
  if (Smart && Smart->isInStdNamespace() && Smart->getName() == "shared_ptr")
    return Smart->getTemplateArgs()[0].getAsType();
  return T->isPointerType() ? T->getPointeeType() : QualType();
}

namespace {

// Hiding its methods is how the visitor is extended.
// NOLINTBEGIN(bugprone-derived-method-shadowing-base-method)
class Census : public RecursiveASTVisitor<Census> {
public:
  explicit Census(ASTContext &Context)
      : Context(Context), Sources(Context.getSourceManager()) {}

  bool shouldVisitTemplateInstantiations() const { return true; }
  bool shouldVisitImplicitCode() const { return true; }

  bool TraverseDecl(Decl *D) {
    // A template is entered only for the sake of its instances.
    if (!D || (D->isTemplated() && !isa<RedeclarableTemplateDecl>(D)))
      return true;
    if (const auto *Parameter = dyn_cast<ParmVarDecl>(D);
        Parameter && Parameter->hasUninstantiatedDefaultArg())
      return true;
    const auto *Var = dyn_cast<VarDecl>(D);
    llvm::SaveAndRestore Idle(
        MayBeIdle,
        !isa<FunctionDecl>(D) &&
            (MayBeIdle || isa<ParmVarDecl, FieldDecl, StaticAssertDecl>(D) ||
             (Var && Var->isUsableInConstantExpressions(Context))));
    const auto *F = dyn_cast<FunctionDecl>(D);
    if (!F)
      return RecursiveASTVisitor::TraverseDecl(D);
    if (F->doesThisDeclarationHaveABody() && F->getBody() &&
        isSystem(F->getBody()->getBeginLoc()))
      return true;
    // The body of a lambda can run even if the lambda is written in a decltype.
    llvm::SaveAndRestore Runs(IsEvaluated, true);
    llvm::SaveAndRestore Inside(Enclosing, F);
    return RecursiveASTVisitor::TraverseDecl(D);
  }

  bool TraverseStmt(Stmt *S) {
    llvm::SaveAndRestore Runs(IsEvaluated,
                              IsEvaluated && !Unevaluated.contains(S));
    llvm::SaveAndRestore Idle(MayBeIdle,
                              MayBeIdle || isa_and_nonnull<ConstantExpr>(S));
    return RecursiveASTVisitor::TraverseStmt(S);
  }

  bool VisitDecltypeType(DecltypeType *T) {
    return skip(T->getUnderlyingExpr());
  }
  bool VisitTypeOfExprType(TypeOfExprType *T) {
    return skip(T->getUnderlyingExpr());
  }
  bool VisitUnaryExprOrTypeTraitExpr(UnaryExprOrTypeTraitExpr *E) {
    return E->isArgumentType() ||
           E->getTypeOfArgument()->isVariableArrayType() ||
           skip(E->getArgumentExpr());
  }
  bool VisitCXXTypeidExpr(CXXTypeidExpr *E) {
    return E->isTypeOperand() || E->isPotentiallyEvaluated() ||
           skip(E->getExprOperand());
  }
  bool VisitCXXNoexceptExpr(CXXNoexceptExpr *E) {
    return skip(E->getOperand());
  }
  bool VisitRequiresExpr(RequiresExpr *) {
    // TraverseStmt restores it when it leaves the expression.
    IsEvaluated = false;
    return true;
  }
  bool VisitIfStmt(IfStmt *S) {
    std::optional<Stmt *> Kept = S->getNondiscardedCase(Context);
    return !Kept || skip(*Kept == S->getThen() ? S->getElse() : S->getThen());
  }

  /// The visitor enters the attributes of declarations only.
  bool VisitAttributedStmt(AttributedStmt *S) {
    for (const Attr *A : S->getAttrs())
      TraverseAttr(const_cast<Attr *>(A));
    return true;
  }

  bool VisitExplicitCastExpr(ExplicitCastExpr *E) {
    const Expr *Operand = E->getSubExpr();
    QualType From = Operand->getType(), To = E->getType();
    if (!E->isGLValue()) {
      From = From->getPointeeType();
      To = To->getPointeeType();
    }
    if (E->getCastKind() == CK_BaseToDerived)
      printCast(E, "base to derived", From, To);
    else if (E->getCastKind() == CK_BitCast ||
             E->getCastKind() == CK_LValueBitCast ||
             E->getCastKind() == CK_LValueToRValueBitCast)
      printIfDown(E, "reinterpretation", Operand, From, To);
    else if (E->getCastKind() == CK_IntegralToPointer && hasMembers(To))
      printCast(E, "from an integer", Operand->getType(), To);
    return true;
  }

  /// A read of a tagged union's member, or of a part of one.
  bool VisitImplicitCastExpr(ImplicitCastExpr *E) {
    if (E->getCastKind() != CK_LValueToRValue || MayBeIdle)
      return true;
    const auto *Member = dyn_cast<MemberExpr>(E->getSubExpr()->IgnoreParens());
    while (Member && !Member->isArrow() &&
           isa<FieldDecl>(Member->getMemberDecl())) {
      const auto *Outer =
          dyn_cast<MemberExpr>(Member->getBase()->IgnoreParens());
      const auto *Holder =
          Outer ? dyn_cast<FieldDecl>(Outer->getMemberDecl()) : nullptr;
      if (Holder && !isSystem(Holder->getLocation()) && isTaggedUnion(Holder) &&
          !liesInUnion(Outer->getBase()))
        printCast(Member, "member of a tagged union", Outer->getType(),
                  Member->getType());
      Member = Outer;
    }
    return true;
  }

  bool VisitUnaryOperator(UnaryOperator *E) {
    if (E->getOpcode() == UO_Deref)
      printIfAlternative(E->getSubExpr()->IgnoreParenImpCasts());
    return true;
  }

  bool VisitMemberExpr(MemberExpr *E) {
    if (E->isArrow() && E->getBase()->getType()->isPointerType())
      printIfAlternative(E->getBase()->IgnoreParenImpCasts());
    return true;
  }

  bool VisitCallExpr(CallExpr *E) {
    if (E->isUnevaluatedBuiltinCall(Context))
      IsEvaluated = false;
    const FunctionDecl *F = E->getDirectCallee();
    if (!F)
      return true;
    // One that is given a pointer claims nothing until its result is used.
    if (E->getNumArgs() == 1 && !E->getArg(0)->getType()->isPointerType())
      printIfAlternative(E);
    printUse(E, F);
    Called.insert(E->getCallee()->IgnoreParenImpCasts());
    if (F->isInStdNamespace() && F->getIdentifier() && E->getNumArgs() == 1 &&
        llvm::is_contained(
            {"static_pointer_cast", "reinterpret_pointer_cast", "bit_cast"},
            F->getName()))
      printIfDown(E, F->getName(), E->getArg(0),
                  pointee(E->getArg(0)->getType()), pointee(E->getType()));
    return true;
  }

  bool VisitCXXConstructExpr(CXXConstructExpr *E) {
    printUse(E, E->getConstructor());
    return true;
  }

  bool VisitDeclRefExpr(DeclRefExpr *E) {
    if (const auto *F = dyn_cast<FunctionDecl>(E->getDecl());
        F && !Called.contains(E))
      printUse(E, F);
    return true;
  }

private:
  bool skip(const Stmt *S) {
    Unevaluated.insert(S);
    return true;
  }

  /// The cast of a system macro belongs to the file that expands it.
  bool isSystem(SourceLocation Loc) const {
    return Loc.isInvalid() || Sources.isInSystemHeader(Loc);
  }

  /// A name that is the same in every file, if \p F is a template's instance.
  std::string instanceName(const FunctionDecl *F) const {
    if (!F || !F->isTemplateInstantiation())
      return "";
    std::string Name;
    llvm::raw_string_ostream OS(Name);
    F->getNameForDiagnostic(OS, Context.getPrintingPolicy(), true);
    return Name + " " + F->getType().getCanonicalType().getAsString();
  }

  void print(SourceLocation Loc, llvm::json::Object Entry) const {
    if (!IsEvaluated || isSystem(Loc))
      return;
    PresumedLoc At = Sources.getPresumedLoc(Sources.getFileLoc(Loc),
                                            /*UseLineDirectives=*/false);
    Entry["file"] = std::string(At.getFilename());
    Entry["line"] = At.getLine();
    Entry["column"] = At.getColumn();
    Entry["inside"] = instanceName(Enclosing);
    llvm::outs() << llvm::json::Value(std::move(Entry)) << '\n';
  }

  void printCast(const Expr *E, StringRef Kind, QualType From,
                 QualType To) const {
    const PrintingPolicy &Policy = Context.getPrintingPolicy();
    print(E->getBeginLoc(), llvm::json::Object{
                                {"kind", Kind},
                                {"from", From.getAsString(Policy)},
                                {"to", To.getAsString(Policy)},
                            });
  }

  void printIfDown(const Expr *E, StringRef Kind, const Expr *Operand,
                   QualType From, QualType To) const {
    if (From.isNull() || To.isNull() || !To->isRecordType())
      return;
    if (derives(To, From))
      printCast(E, Kind, From, To);
    else if (From->isVoidType() &&
             !(isa<CastExpr>(E) && isRawStorage(Operand, To)))
      printCast(E, "from void *", From, To);
    else if (!From->isVoidType() && isa<CastExpr>(E) &&
             isReinterpreted(Operand, From, To))
      printCast(E, From->isRecordType() ? "cross" : "from an address", From,
                To);
  }

  /// Whether it is a claim to take \p Operand, a \p From, for the unrelated \p
  /// To.
  bool isReinterpreted(const Expr *Operand, QualType From, QualType To) const {
    const Expr *Source = Operand->IgnoreParenCasts();
    auto IsTarget = [&](QualType T) {
      return Context.hasSameUnqualifiedType(T, To);
    };
    auto IsBuffer = [](QualType T) { return T->isArrayType() && isBytes(T); };
    bool IsStorage = mentionsBuffer(Source) ||
                     (isa<CallExpr>(Source) && isRawStorage(Source, To)) ||
                     (From->isRecordType() && startsWith(From, IsBuffer));
    return hasMembers(To) && !From->isFunctionType() &&
           !startsWith(From, IsTarget) && !IsStorage;
  }

  void printIfAlternative(const Expr *E) const {
    if (takesAlternative(E) && !MayBeIdle)
      printCast(E, "alternative", cast<CallExpr>(E)->getArg(0)->getType(),
                E->getType());
  }

  void printUse(const Expr *E, const FunctionDecl *F) const {
    if (F->isTemplateInstantiation() && !isSystem(F->getLocation()))
      print(E->getExprLoc(), llvm::json::Object{{"uses", instanceName(F)}});
  }

  ASTContext &Context;
  const SourceManager &Sources;
  const FunctionDecl *Enclosing = nullptr;
  bool IsEvaluated = true;
  /// In a constant, or in a default that nothing need use.
  bool MayBeIdle = false;
  llvm::DenseSet<const Stmt *> Unevaluated, Called;
};
// NOLINTEND(bugprone-derived-method-shadowing-base-method)

struct Consumer : ASTConsumer {
  void HandleTranslationUnit(ASTContext &Context) override {
    if (!Context.getDiagnostics().hasErrorOccurred())
      Census(Context).TraverseAST(Context);
  }
};

struct Factory {
  std::unique_ptr<ASTConsumer> newASTConsumer() {
    return std::make_unique<Consumer>();
  }
};

} // namespace

int main(int Count, const char **Words) {
  std::string Error;
  auto Flags = tooling::FixedCompilationDatabase::loadFromCommandLine(
      Count, Words, Error);
  if (!Flags || Count < 2) {
    llvm::errs() << Error << "usage: cast-census FILE... -- FLAGS\n";
    return 2;
  }
  tooling::ClangTool Tool(*Flags,
                          std::vector<std::string>(Words + 1, Words + Count));
  Tool.appendArgumentsAdjuster(tooling::getInsertArgumentAdjuster(
      {"-resource-dir=" CENSUS_RESOURCES, "-w"},
      tooling::ArgumentInsertPosition::END));
  Factory Consumers;
  return Tool.run(tooling::newFrontendActionFactory(&Consumers).get()) ? 2 : 0;
}
