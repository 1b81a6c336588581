//===- Strings.cpp - std::string ------------------------------------------===//
//
// A string is its text, as far as that is made of literals. It can hold no
// object, so any other operation just makes it unknown.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Expansion.h"

using namespace clang;

namespace fjcheck::lowering {

static constexpr const char *Reason = "contents of a string";

static RegId literal(Emitter &Out, StringRef Text) {
  return Out.compute(Opcode::Text, SizeType, {}, Out.P.intern(Text));
}

std::optional<RegId> textOf(Expansion &E, const LValue &Arg) {
  if (libraryType(E.U, Arg.Type).Is == Model::String)
    return E.Out.load(Arg);
  const Type *Char = Arg.Type->getPointeeOrArrayElementType();
  if (Char == Arg.Type.getTypePtr() || !Char->isCharType())
    return std::nullopt;
  // Of a pointer to anything but a literal, this makes an unknown text.
  RegId Chars = Arg.Type->isArrayType() ? E.Out.address(Arg, /*ReadOnly=*/true)
                                        : E.Out.load(Arg);
  return E.Out.binary(BinaryOp::Concat, SizeType, literal(E.Out, ""), Chars);
}

static RegId textOrUnknown(Expansion &E, const LValue &Arg) {
  if (std::optional<RegId> Text = textOf(E, Arg))
    return *Text;
  RegId Unknown = E.Out.opaque(SizeType, Reason);
  return Arg.Type->isCharType() ? E.Out.binary(BinaryOp::Concat, SizeType,
                                               Unknown, literal(E.Out, "?"))
                                : Unknown;
}

Expanded expandString(Expansion &E) {
  Emitter &Out = E.Out;
  if (E.Call.Result || llvm::any_of(E.Args, [&](const LValue &Arg) {
        return E.U.carriesUserCode(Arg.Type);
      }))
    return std::nullopt;
  auto Combine = [&](BinaryOp Op, const LValue &A, const LValue &B) {
    RegId Left = textOrUnknown(E, A);
    return Out.binary(Op, SizeType, Left, textOrUnknown(E, B));
  };
  if (!E.Call.This) {
    if (E.is({"operator+"}))
      return E.result(Combine(BinaryOp::Concat, E.Args[0], E.Args[1]));
    if (!E.resultType()->isBooleanType())
      return std::nullopt;
    RegId Order = Combine(BinaryOp::Compare, E.Args[0], E.Args[1]);
    return E.compare(Order, Out.constant(0));
  }
  const LValue &This = *E.Call.This;
  if (E.is({"size", "length"}))
    return E.result(Out.compute(Opcode::Length, SizeType, Out.load(This)));
  if (E.is({"empty"}))
    return E.result(E.test(
        BinaryOp::Eq, Out.compute(Opcode::Length, SizeType, Out.load(This)),
        Out.constant(0)));
  if (E.is({"c_str"}))
    return E.result(Out.load(This));
  if (E.is({"reserve", "shrink_to_fit"}))
    return E.nothing();
  if (E.is("swap", 1)) {
    E.swapScalars(This, E.Args[0]);
    return E.nothing();
  }
  if (E.isConst())
    return std::nullopt;

  RegId Text;
  if (E.is("new", 0) || E.is("clear", 0))
    Text = literal(Out, "");
  else if (E.Args.size() == 1 && E.is({"new", "operator=", "assign"}))
    Text = textOrUnknown(E, E.Args[0]);
  else if (E.Args.size() == 1 && E.is({"operator+=", "append", "push_back"}))
    Text = Combine(BinaryOp::Concat, This, E.Args[0]);
  else
    Text = Out.opaque(SizeType, Reason);
  if (E.Args.size() == 1 && E.parameter(0)->isRValueReferenceType() &&
      libraryType(E.U, E.parameter(0)).Is == Model::String &&
      E.Args[0].Where != LValue::Kind::Value)
    Out.store(E.Args[0], Out.opaque(SizeType, Reason));
  Out.store(This, Text, /*Initializes=*/E.Name == "new");
  QualType Returned = E.Call.Callee->getReturnType();
  if (Returned->isVoidType())
    return E.nothing();
  if (!Returned->isReferenceType())
    return E.unknownResult(Reason);
  return libraryType(E.U, Returned)
             ? This
             : LValue::at(Out.compute(Opcode::Alloc, ValueType::pointer()),
                          E.resultType());
}

} // namespace fjcheck::lowering
