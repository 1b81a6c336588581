//===- Strings.cpp - std::string and std::string_view ---------------------===//
//
// A string is the number of its text, so equal strings are equal integers. It
// can hold no object, and any operation without a model just makes it unknown.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *Reason = "contents of a string";

static RegId literal(Emitter &Out, StringRef Text) {
  return Out.compute(Opcode::Text, SizeType, {}, Out.P.intern(Text));
}

RegId textAt(Emitter &Out, RegId Chars) {
  return Out.binary(BinaryOp::Concat, SizeType, literal(Out, ""), Chars);
}

std::optional<RegId> textOf(Expansion &E, const LValue &Arg) {
  if (libraryType(E.U, Arg.Type).Is == Model::String)
    return E.Out.load(Arg);
  const Type *Char = Arg.Type->getPointeeOrArrayElementType();
  if (Char == Arg.Type.getTypePtr() || !Char->isCharType())
    return std::nullopt;
  return textAt(E.Out, Arg.Type->isArrayType()
                           ? E.Out.address(Arg, /*ReadOnly=*/true)
                           : E.Out.load(Arg));
}

static RegId textOrUnknown(Expansion &E, const LValue &Arg) {
  if (std::optional<RegId> Text = textOf(E, Arg))
    return *Text;
  RegId Unknown = E.Out.opaque(SizeType, Reason);
  return Arg.Type->isCharType() ? E.Out.binary(BinaryOp::Concat, SizeType,
                                               Unknown, literal(E.Out, "?"))
                                : Unknown;
}

static RegId combine(Expansion &E, BinaryOp Op, const LValue &A,
                     const LValue &B) {
  RegId Left = textOrUnknown(E, A);
  return E.Out.binary(Op, SizeType, Left, textOrUnknown(E, B));
}

static Expanded expandOperator(Expansion &E) {
  if (E.is({"operator+"}))
    return E.result(combine(E, BinaryOp::Concat, E.Args[0], E.Args[1]));
  if (!E.resultType()->isBooleanType())
    return std::nullopt;
  if (E.is({"operator==", "operator!="})) {
    RegId Left = textOrUnknown(E, E.Args[0]);
    return E.compare(Left, textOrUnknown(E, E.Args[1]));
  }
  RegId Order = combine(E, BinaryOp::Compare, E.Args[0], E.Args[1]);
  return E.compare(Order, E.Out.constant(0));
}

/// The pointers, iterators and references through which nothing is written.
static Expanded expandReading(Expansion &E) {
  if (!E.is({"c_str", "data", "begin", "cbegin", "end", "cend", "operator[]",
             "at", "front", "back"}) ||
      !(E.isConst() || E.Out.OnlyRead.contains(E.Call.Source)))
    return std::nullopt;
  Emitter &Out = E.Out;
  QualType Char = E.U.Context.CharTy;
  RegId Text = Out.load(*E.Call.This);
  RegId At = Text;
  if (E.is({"at"}))
    Out.opaque({}, "range check", MayThrow);
  if (!E.Args.empty())
    At = Out.offset(At, Out.load(E.Args[0]), Char);
  if (E.is({"end", "cend", "back"}))
    At = Out.offset(At, Out.compute(Opcode::Length, SizeType, Text), Char);
  if (E.is({"back"}))
    At = Out.offset(At, Out.constant(-1), Char);
  return E.Call.Callee->getReturnType()->isReferenceType()
             ? LValue::at(At, E.resultType())
             : E.result(At);
}

static LValue expandChange(Expansion &E) {
  Emitter &Out = E.Out;
  const LValue &This = *E.Call.This;
  RegId Text;
  if (E.is("new", 0) || E.is("clear", 0))
    Text = literal(Out, "");
  else if (E.Args.size() == 1 && E.is({"new", "operator=", "assign"}))
    Text = textOrUnknown(E, E.Args[0]);
  else if (E.Args.size() == 1 && E.is({"operator+=", "append", "push_back"}))
    Text = combine(E, BinaryOp::Concat, This, E.Args[0]);
  else
    Text = Out.opaque(SizeType, Reason);
  if (E.Args.size() == 1 && E.parameter(0)->isRValueReferenceType() &&
      isStandard(E.parameter(0), "basic_string") &&
      E.Args[0].Where != LValue::Kind::Value)
    Out.store(E.Args[0], Out.opaque(SizeType, Reason));
  Out.store(This, Text, /*Initializes=*/E.Name == "new");

  QualType Returned = E.Call.Callee->getReturnType();
  if (Returned->isVoidType())
    return E.nothing();
  if (Returned->isReferenceType() &&
      libraryType(E.U, Returned).Is == Model::String)
    return This;
  // A later store through the result changes the string.
  Out.escape(Out.address(This));
  return Returned->isReferenceType()
             ? LValue::at(Out.opaque(ValueType::pointer(), Reason),
                          E.resultType())
             : E.unknownResult(Reason);
}

Expanded expandString(Expansion &E) {
  Emitter &Out = E.Out;
  if (E.Call.Result || llvm::any_of(E.Args, [&](const LValue &Arg) {
        return E.U.carriesUserCode(Arg.Type);
      }))
    return std::nullopt;
  if (!E.Call.This)
    return expandOperator(E);

  const LValue &This = *E.Call.This;
  if (E.is({"size", "length"}))
    return E.result(Out.compute(Opcode::Length, SizeType, Out.load(This)));
  if (E.is({"empty"}))
    return E.result(E.test(
        BinaryOp::Eq, Out.compute(Opcode::Length, SizeType, Out.load(This)),
        Out.constant(0)));
  if (E.is({"conversion"}))
    return E.result(Out.load(This));
  if (E.is({"reserve", "shrink_to_fit"}))
    return E.nothing();
  if (E.is("swap", 1)) {
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (Expanded Result = expandReading(E); Result || E.isConst())
    return Result;
  return expandChange(E);
}

} // namespace fjcheck::lowering
