//===- TypeCode.cpp - Types as instructions -------------------------------===//

#include "Contracts/Check/TypeCode.h"
#include "Support/Wording.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

static bool isClass(TypeRef T) {
  return T->is(TypeKind::Class) || T->is(TypeKind::Subclass);
}

/// Whether the declared type of a value settles \p T.
static bool saysNothing(TypeRef T) {
  return T->is(TypeKind::Omega) || T->is(TypeKind::Primitive) ||
         T->is(TypeKind::Variable);
}

RegId TypeCode::anything(ValueType Type, StringRef Why) {
  return B.value(Opcode::Opaque, Type, {}, P.intern(Why));
}

void TypeCode::flagLast(uint8_t Flags) {
  P[In].Blocks[B.block().Index].Instrs.back().Flags = Flags;
}

void TypeCode::require(RegId Condition, BlockId No) {
  BlockId Yes = B.newBlock();
  B.branch(Condition, Yes, No);
  B.moveTo(Yes);
}

void TypeCode::unlessNull(Operand V, function_ref<void()> Body) {
  BlockId Done = B.newBlock();
  require(V.Reg, Done);
  Body();
  B.jump(Done);
  B.moveTo(Done);
}

TypeCode::Operand TypeCode::select(Operand V, FieldId F) {
  bool IsValue = P[F].Holds != Field::Shape::Scalar;
  ValueType Type =
      IsValue ? ValueType::object(P[F].Type.Class, true) : P[F].Type;
  if (!Type.Class && IsValue)
    Type = ValueType::pointer();
  Instr &I = B.emit(IsValue ? Opcode::Member : Opcode::LoadField, V.Reg, F);
  I.Type = Type;
  I.Flags = IsValue ? ReadOnly : 0;
  return {I.Dest = B.newRegister(), Type, IsValue};
}

/// \p V, with the class in which the fields of \p T are looked up.
TypeCode::Operand TypeCode::refined(Operand V, TypeRef T) const {
  if (ClassId C = Names.classOf(T);
      C && !(V.Type.Class && Names.H.derives(V.Type.Class, C)))
    V.Type.Class = C;
  return V;
}

RegId TypeCode::isExactly(RegId Object, ClassId C) {
  ValueType Int = ValueType::integer(32, true);
  RegId Actual = B.value(Opcode::ClassOf, Int, Object);
  return B.binary(BinaryOp::Eq, ValueType::boolean(), Actual,
                  B.value(Opcode::ClassRef, Int, {}, C));
}

void TypeCode::test(Operand V, TypeRef T, BlockId No, RegId Culprit,
                    unsigned Depth) {
  T = Names.Types.unfold(T);
  auto Blame = [&](bool IsObject) {
    if (Culprit)
      B.assign(Culprit, ValueType::pointer(),
               IsObject ? V.Reg
                        : anything(ValueType::pointer(), "an untested value"));
  };
  ClassId C = isClass(T) ? Names.classOf(T) : ClassId();
  FieldId F = Names.fieldIn(T, V.Type.Class);
  if (saysNothing(T))
    return;
  if (T->is(TypeKind::Meet)) {
    for (TypeRef Part : T->operands())
      test(refined(V, T), Part, No, Culprit, Depth);
  } else if (T->is(TypeKind::Join)) {
    BlockId Yes = B.newBlock();
    for (TypeRef Case : T->operands().drop_back()) {
      BlockId Next = B.newBlock();
      test(V, Case, Next, Culprit, Depth);
      B.jump(Yes);
      B.moveTo(Next);
    }
    test(V, T->operands().back(), No, Culprit, Depth);
    B.jump(Yes);
    B.moveTo(Yes);
  } else if (C) {
    unlessNull(V, [&] {
      Blame(true);
      RegId Passed = B.value(Opcode::DynamicCast, ValueType::object(C), V.Reg);
      flagLast(Promised);
      require(Passed, No);
      if (T->is(TypeKind::Class))
        require(isExactly(V.Reg, C), No);
    });
  } else if (F && Depth < MaxDepth) {
    unlessNull(
        V, [&] { test(select(V, F), T->result(), No, Culprit, Depth + 1); });
  } else if (T->is(TypeKind::Integer) || T->is(TypeKind::Null)) {
    Blame(T->is(TypeKind::Null));
    RegId Wanted = T->is(TypeKind::Null) ? B.value(Opcode::Null, V.Type)
                                         : B.constant(V.Type, T->value());
    require(B.binary(BinaryOp::Eq, ValueType::boolean(), V.Reg, Wanted), No);
  } else {
    Blame(false);
    B.jump(No);
    B.moveTo(B.newBlock());
  }
}

void testAmong(Builder &B, RegId V, const IntSet &Values, BlockId No) {
  BlockId Yes = B.newBlock();
  Exit &Choice = B.end(ExitKind::Switch, V);
  append_range(Choice.Cases, Values.intervals());
  Choice.Targets.assign(Choice.Cases.size(), Yes);
  Choice.Targets.push_back(No);
  B.moveTo(Yes);
}

SiteId TypeCode::site(ClassId To, bool IsErased, TypeRef Wanted) {
  // The engine checks the address of a `void *` only in a downcast.
  SiteId Id =
      B.newSite({.What = IsErased ? Site::Kind::Downcast : Site::Kind::Contract,
                 .To = To,
                 .Loc = B.Loc});
  Hearer.demanded(In, Id, Wanted);
  return Id;
}

void TypeCode::refuse(RegId Culprit, TypeRef Wanted) {
  B.value(Opcode::Cast, ValueType::object(Nothing), Culprit,
          site(Nothing, false, Wanted));
}

void TypeCode::demand(Operand V, TypeRef T, unsigned Depth) {
  T = Names.Types.unfold(T);
  ClassId C = isClass(T) ? Names.classOf(T) : ClassId();
  FieldId F = Names.fieldIn(T, V.Type.Class);
  if (saysNothing(T))
    return;
  if (T->is(TypeKind::Meet)) {
    for (TypeRef Part : T->operands())
      demand(refined(V, T), Part, Depth);
    return;
  }
  if (F && Depth < MaxDepth)
    return unlessNull(V, [&] { demand(select(V, F), T->result(), Depth + 1); });
  if (T->is(TypeKind::Arrow) && Depth < MaxDepth)
    return unlessNull(V, [&] { demandCallable(V, T, Depth + 1); });
  if (C)
    B.value(Opcode::Cast, ValueType::object(C), V.Reg,
            site(C, V.Type.Kind == Sort::Pointer, T));
  if (C && T->is(TypeKind::Subclass))
    return;

  BlockId No = B.newBlock(), Done = B.newBlock();
  RegId Culprit = B.newRegister();
  test(V, T, No, Culprit, Depth);
  B.jump(Done);
  B.moveTo(No);
  if (V.Type.Kind == Sort::Int)
    B.emit(Opcode::Fault, {}, site({}, false, T));
  refuse(Culprit, T);
  B.jump(Done);
  B.moveTo(Done);
}

RegId TypeCode::tryCall(Operand V, TypeRef Arrow, ValueType Result,
                        BlockId Skip, unsigned Depth) {
  RegId Tries = anything(ValueType::boolean(), "a call of a callback");
  flagLast(IsInput);
  require(Tries, Skip);
  SmallVector<RegId> Args{V.Reg};
  for (TypeRef Param : Arrow->params()) {
    ValueType Type = valueTypeOf(Param);
    Args.push_back(Type.Class ? B.newRegister() : RegId());
    std::string Given = Param->hasVariables() ? "the class of an argument"
                                              : inQuotes(toString(Param));
    if (Type.Class)
      promise(Args.back(), {anything(Type, "a callback's argument"), Type},
              Param, P.intern("the callback is called with " + Given), Depth);
  }
  return B.value(Opcode::Invoke, Result, Args);
}

/// The callback is tried on a path of its own, as the library would call it.
void TypeCode::demandCallable(Operand V, TypeRef Arrow, unsigned Depth) {
  BlockId Done = B.newBlock();
  ValueType Result = valueTypeOf(Arrow->result());
  demand({tryCall(V, Arrow, Result, Done, Depth), Result}, Arrow->result(),
         Depth);
  B.moveTo(Done);
}

RegId TypeCode::resultOf(Operand V, TypeRef Arrow, ValueType Type) {
  RegId Result = B.value(Opcode::Null, Type);
  BlockId Done = B.newBlock();
  require(V.Reg, Done);
  B.assign(Result, Type, tryCall(V, Arrow, Type, Done, /*Depth=*/1));
  B.jump(Done);
  B.moveTo(Done);
  return Result;
}

RegId TypeCode::follow(Operand V, ArrayRef<FieldId> Path, ValueType Type) {
  if (Path.empty())
    return B.value(Opcode::Copy, V.Type, V.Reg);
  RegId Result = B.value(Opcode::Null, Type);
  unlessNull(V, [&] {
    B.assign(Result, Type,
             follow(select(V, Path.front()), Path.drop_front(), Type));
  });
  return Result;
}

TypeCode::Operand TypeCode::modelOf(TypeRef T) const {
  for (auto [I, Model] : enumerate(Models))
    if (Model.Reg && is_contained(conjuncts(T), Names.Types.nthVariable(I)))
      return Model;
  return {};
}

/// A callback's declared types are not known, so take the widest that fit.
ValueType TypeCode::valueTypeOf(TypeRef T) const {
  if (Operand Model = modelOf(T); Model.Reg)
    return Model.Type;
  SmallVector<TypeRef, 4> Cases = disjuncts(T);
  ClassId C = Cases.empty() ? ClassId() : Names.classOf(Cases.front());
  while (C && !P[C].Bases.empty())
    C = P[C].Bases.front().Class;
  return C ? ValueType::object(C) : ValueType();
}

/// A function that has the type \p Arrow and does we know not what.
FunctionId TypeCode::callable(TypeRef Arrow) {
  Function Unseen;
  Unseen.Name = P.intern("callback");
  Unseen.Link = Linkage::Internal;
  Unseen.Result = valueTypeOf(Arrow->result());
  for (TypeRef Param : Arrow->params())
    Unseen.Params.push_back({{}, valueTypeOf(Param)});
  FunctionId Real = P.Functions.add(Unseen), Id = P.Functions.add(Unseen);
  Function &F = P[Id];
  F.Implicit = F.Guarded = true;
  Builder Body(F);
  TypeCode Inner(P, Names, Nothing, Id, Body, Hearer);
  SmallVector<RegId> Args;
  for (auto [I, Param] : enumerate(Arrow->params()))
    Inner.demand({Args.emplace_back(I), F.Params[I].Type}, Param);
  RegId Result = Body.newRegister();
  Inner.promise(Result,
                {Body.value(Opcode::Call, F.Result, Args, Real), F.Result},
                Arrow->result(), {});
  Body.ret(Result);
  return Id;
}

void TypeCode::forEachCase(TypeRef T, function_ref<void(TypeRef)> Body) {
  T = Names.Types.unfold(T);
  if (!T->is(TypeKind::Join))
    return Body(T);
  BlockId Done = B.newBlock();
  for (TypeRef Case : T->operands()) {
    BlockId Next = Case == T->operands().back() ? Done : B.newBlock();
    if (Next != Done)
      require(anything(ValueType::boolean(), "a choice among types"), Next);
    Body(Case);
    B.jump(Done);
    B.moveTo(Next);
  }
}

/// To assume less of the other members is sound.
void TypeCode::forEachField(Operand V, TypeRef T,
                            function_ref<void(FieldId, TypeRef)> Body) {
  for (TypeRef Part : conjuncts(T))
    if (FieldId F = Names.fieldIn(Part, refined(V, T).Type.Class);
        F && P[F].Type.Kind > Sort::Int && P[F].Holds != Field::Shape::Array)
      unlessNull(V, [&] { Body(F, Part->result()); });
}

RegId TypeCode::representative(Operand Real, TypeRef T, StringId Why) {
  if (T->is(TypeKind::Integer))
    return B.constant(Real.Type, T->value());
  // No object has two classes that share no subclass.
  ClassSet Common;
  for (TypeRef Part : conjuncts(T))
    if (ClassId C = Names.classOf(Part); C && P[C].Defined)
      Common = Names.H.meet(Common, Names.H.descendants(C));
  if (T->is(TypeKind::Null) || Common.isEmpty())
    return B.value(Opcode::Null, Real.Type);
  if (T->is(TypeKind::Arrow))
    return B.value(Opcode::FunctionRef, Real.Type, {}, callable(T));
  ClassId C = refined(Real, T).Type.Class;
  RegId Model = modelOf(T).Reg;
  if ((!Names.classOf(T) && !Model) || Real.IsValue)
    return Real.Reg;
  // What is written through the new pointer may be read through the real one.
  B.emit(Opcode::Escape, Real.Reg);
  Instr &I = B.emit(Opcode::Opaque, {}, Why);
  I.Type = ValueType::object(C, Real.Type.NonNull);
  I.Flags = Promised;
  if (Model)
    I.Args = {Model};
  if (is_contained(conjuncts(T), Names.exactly(C)))
    I.Flags |= Exact;
  RegId Object = I.Dest = B.newRegister();
  return Real.Type.Kind == Sort::Pointer
             ? B.value(Opcode::Erase, Real.Type, Object, C)
             : Object;
}

void TypeCode::promise(RegId Dest, Operand Real, TypeRef T, StringId Why,
                       unsigned Depth) {
  forEachCase(T, [&](TypeRef Case) {
    B.assign(Dest, Real.Type, representative(Real, Case, Why));
    Hearer.promised(In, B.block(), Real.Reg);
    if (Depth == MaxDepth / 2)
      return;
    Operand Object{Dest, Real.Type};
    forEachField(Object, Case, [&](FieldId F, TypeRef Held) {
      Operand Old = select(Object, F);
      RegId New = B.newRegister();
      promise(New, Old, Held, Why, Depth + 1);
      if (!Old.IsValue)
        B.emit(Opcode::StoreField, {Dest, New}, F).Type = Old.Type;
    });
  });
}

void TypeCode::narrow(Operand V, TypeRef T, unsigned Depth) {
  forEachCase(T, [&](TypeRef Case) {
    if (ClassId C = Names.classOf(Case); C && V.Type.Kind == Sort::Object) {
      B.assign(B.newRegister(), ValueType::object(C), V.Reg);
      flagLast(Promised | (Case->is(TypeKind::Class) ? Exact : 0));
      Hearer.promised(In, B.block(), V.Reg);
    } else if (C || Case->is(TypeKind::Arrow)) {
      Operand Real{B.value(Opcode::Copy, V.Type, V.Reg), V.Type};
      return promise(V.Reg, Real, Case, {}, Depth);
    }
    if (Depth < MaxDepth)
      forEachField(V, Case, [&](FieldId F, TypeRef Held) {
        narrow(select(V, F), Held, Depth + 1);
      });
  });
}

} // namespace fjcheck
