//===- Algorithms.cpp - Ranges, functors and stable_sort ------------------===//

#include "Lower/Library/Models/Algorithms.h"
#include "Lower/Body/Calls.h"
#include "Lower/Body/Casts.h"
#include "Lower/Body/Memory.h"
#include "Lower/Decls/Functions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Ring.h"
#include "Lower/Library/Models/UserCode.h"

using namespace clang;

namespace fjcheck::lowering {

/// The type of what \p Cursor leads to, if it is a pointer or has a model.
static QualType itemOf(Unit &U, QualType Cursor) {
  LibraryType Type = libraryType(U, Cursor);
  if (Type.Is == Model::NodeCursor)
    return memberType(Cursor, "value_type");
  if (Type.Is == Model::Cursor)
    return Type.Element;
  QualType Pointee =
      Cursor->isPointerType() ? Cursor->getPointeeType() : QualType();
  return Pointee.isNull() || libraryType(U, Pointee).isSequence() ? QualType()
                                                                  : Pointee;
}

std::optional<Items> Items::of(Expansion &E, ArrayRef<LValue> Args) {
  bool IsList =
      Args.size() == 1 && isStandard(Args[0].Type, "initializer_list");
  bool IsRange =
      Args.size() == 2 &&
      E.U.Context.hasSameUnqualifiedType(Args[0].Type, Args[1].Type) &&
      !itemOf(E.U, Args[0].Type).isNull();
  return IsList || IsRange ? std::optional(Items(E, Args)) : std::nullopt;
}

QualType Items::type() const {
  return Args.size() == 1
             ? fieldsOf(Args[0].Type)[0]->getType()->getPointeeType()
             : itemOf(E->U, Args[0].Type);
}

void Items::forEach(llvm::function_ref<void(const LValue &)> Visit) const {
  Emitter &Out = E->Out;
  QualType Item = type();
  if (Args.size() == 1) {
    SmallVector<const FieldDecl *, 2> Fields = fieldsOf(Args[0].Type);
    RegId First = loadFrom(Out, memberOf(Out, Args[0], Fields[0]));
    return Out.forRange(
        0, loadFrom(Out, memberOf(Out, Args[0], Fields[1])), [&](RegId N) {
          Visit(LValue::at(offsetBy(Out, First, N, Item), Item));
        });
  }
  RegId First = loadFrom(Out, Args[0]);
  RegId Last = loadFrom(Out, Args[1]);
  if (libraryType(E->U, Args[0].Type).Is == Model::NodeCursor) {
    Ring Nodes(Out, Item);
    RegId Cursor = Out.newRegister();
    Out.assign(Cursor, ValueType::pointer(), First);
    whileLoop(
        Out, [&] { return E->test(BinaryOp::Ne, Cursor, Last); },
        [&] {
          Visit(Nodes.item(Cursor));
          Out.assign(Cursor, ValueType::pointer(),
                     Nodes.step(Cursor, isScrambled(E->U, Args[0].Type)));
        });
    return;
  }
  ElementLayout Layout(E->U, Item);
  Out.forRange(
      0, Out.compute(Opcode::Distance, SizeType, {Last, First}),
      [&](RegId N) { Visit(Layout.at(Out, Layout.offset(Out, First, N))); });
}

/// Whether \p Method takes \p Count of \p Item with no conversion to speak of.
static bool takes(const CXXMethodDecl *Method, QualType Item, unsigned Count) {
  ASTContext &Context = Method->getASTContext();
  return Method->getOverloadedOperator() == OO_Call && Method->isDefined() &&
         Method->getNumParams() == Count &&
         llvm::all_of(Method->parameters(), [&](const ParmVarDecl *Param) {
           QualType T = Param->getType();
           return (T->isReferenceType() ||
                   (T.isTriviallyCopyableType(Context) &&
                    !(T->isRecordType() &&
                      hasRivalCopy(T->getAsCXXRecordDecl())))) &&
                  Context.hasCvrSimilarType(T.getNonReferenceType(), Item);
         });
}

const CXXMethodDecl *callOperatorFor(Unit &U, QualType Functor, QualType Item,
                                     unsigned Count) {
  const CXXRecordDecl *Record =
      Functor.isNull() ? nullptr : Functor->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition())
    return nullptr;
  SmallVector<const CXXMethodDecl *> Candidates(Record->methods());
  for (const Decl *Member : Record->decls())
    if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Member))
      for (const FunctionDecl *Instance : Template->specializations())
        Candidates.push_back(cast<CXXMethodDecl>(Instance));
  llvm::erase_if(Candidates, [&](const CXXMethodDecl *Method) {
    return !takes(Method, Item, Count) || !Method->isUsed() ||
           !Method->getReturnType()->isIntegerType() ||
           treatmentOf(U, Method) != Treatment::Body;
  });
  // Only the instances of one template are sure to mean the same.
  bool AreAlike = llvm::all_of(Candidates, [&](const CXXMethodDecl *Method) {
    return Method->getLocation() == Candidates.front()->getLocation();
  });
  return Candidates.empty() || !AreAlike ? nullptr : Candidates.front();
}

RegId applyFunctor(Emitter &Out, const CXXMethodDecl *Operator,
                   const LValue &Functor, ArrayRef<LValue> Args) {
  CallInfo Call{.Callee = Operator, .Args = {Args.begin(), Args.end()}};
  if (Operator->isInstance())
    Call.This = Functor;
  return convertScalar(Out, loadFrom(Out, callFunction(Out, Call)),
                       Operator->getReturnType(), Out.U.Context.BoolTy);
}

RegId askComparison(Emitter &Out, const CXXMethodDecl *Operator,
                    const LValue &Functor, const LValue &A, const LValue &B) {
  ValueType Bool = ValueType::boolean();
  RegId Answer = Out.newRegister();
  BlockId Threw = Out.newBlock(), Done = Out.newBlock();
  CleanupId Outer = Out.pendingCleanups();
  Out.pushTry(Threw);
  Out.assign(Answer, Bool, applyFunctor(Out, Operator, Functor, {A, B}));
  Out.leaveScope(Outer);
  Out.jump(Done);
  Out.enter(Threw);
  Out.assign(Answer, Bool, Out.opaque(Bool, "comparison of keys"));
  Out.enter(Done);
  mayRun(Out, Operator, loadFrom(Out, A));
  mayRun(Out, Operator, loadFrom(Out, B));
  return Answer;
}

void mayApply(Emitter &Out, const CXXMethodDecl *Operator,
              ArrayRef<RegId> Given) {
  mayRun(Out, Operator);
  for (RegId Pointer : Given)
    mayRun(Out, Operator, Pointer);
  if (reachesThrow(Out.U, Operator))
    Out.ifThen(Out.opaque(ValueType::boolean(), "comparison of keys"),
               [&] { Out.throwFromLibrary(); });
  else if (!isNoThrow(Operator))
    Out.opaque({}, "library exception", MayThrow);
}

/// An insertion sort gives the same order, but may compare other pairs.
Expanded expandStableSort(Expansion &E) {
  if (!E.is("stable_sort", 3))
    return std::nullopt;
  QualType Item = itemOf(E.U, E.Args[0].Type);
  const CXXMethodDecl *Less =
      Item.isNull() || isAggregate(E.U, Item)
          ? nullptr
          : callOperatorFor(E.U, E.Args[2].Type, Item, 2);
  if (!Less || !isPlain(E.U, Item) || !isPlain(E.U, E.Args[2].Type))
    return std::nullopt;
  Emitter &Out = E.Out;
  E.noteMoves(Item);
  RegId First = loadFrom(Out, E.Args[0]);
  auto At = [&](RegId N) {
    return LValue::at(offsetBy(Out, First, N, Item), Item);
  };
  RegId Count = Out.compute(Opcode::Distance, SizeType,
                            {loadFrom(Out, E.Args[1]), First});
  // An exception leaves the range in any state.
  auto Scramble = [&Out, First, Item] {
    constexpr const char *Reason = "order of a container";
    Out.escape(First);
    storeTo(Out,
            LValue::at(offsetBy(Out, First, Out.opaque(SizeType, Reason), Item),
                       Item),
            Out.opaque(valueTypeOf(Out.U, Item), Reason));
  };
  onThrow(Out, Scramble,
          [&] { mayApply(Out, Less, {First, addressOf(Out, E.Args[2])}); });
  Out.forRange(1, Count, [&](RegId Next) {
    Out.forRange(0, Next, [&](RegId Back) {
      RegId Later = Out.binary(BinaryOp::Sub, SizeType, Next, Back);
      LValue A = At(Later), B = At(E.add(Later, -1));
      Out.ifThen(askComparison(Out, Less, E.Args[2], A, B),
                 [&] { E.swapScalars(A, B); });
    });
  });
  return E.nothing();
}

} // namespace fjcheck::lowering
