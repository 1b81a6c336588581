//===- Cursors.cpp - The iterators of the containers ----------------------===//

#include "Lower/Body/Memory.h"
#include "Lower/Library/Models/ElementLayout.h"
#include "Lower/Library/Models/Ring.h"

using namespace clang;

namespace fjcheck::lowering {

Expanded expandCursor(Expansion &E, const LibraryType &Type) {
  Emitter &Out = E.Out;
  SmallVector<LValue, 2> Operands(E.Args.begin(), E.Args.end());
  if (E.Call.This)
    Operands.insert(Operands.begin(), *E.Call.This);
  ElementLayout Layout(E.U, Type.Element);
  auto IsCursor = [&](const LValue &L) {
    return libraryType(E.U, L.Type).Is == Type.Is;
  };
  if (E.is({"new", "operator="}) && E.Args.size() <= 1) {
    if (!E.Args.empty() && !IsCursor(E.Args[0]) &&
        (Type.Is != Model::Cursor || !E.Args[0].Type->isPointerType() ||
         Layout.isBoxed()))
      return std::nullopt;
    storeTo(Out, Operands[0],
            E.Args.empty() ? Out.zero(ValueType::pointer())
                           : loadFrom(Out, E.Args[0]),
            E.Name == "new");
    return E.self();
  }
  if (Operands.size() == 2 && llvm::all_of(Operands, IsCursor) &&
      !E.Call.Result) {
    RegId Left = loadFrom(Out, Operands[0]);
    RegId Right = loadFrom(Out, Operands[1]);
    return E.is({"operator-"}) ? E.result(Out.compute(Opcode::Distance,
                                                      SizeType, {Left, Right}))
                               : E.compare(Left, Right);
  }
  if (!IsCursor(Operands[0]))
    std::swap(Operands[0], Operands[1]);
  const LValue &Cursor = Operands[0];
  std::optional<Ring> Nodes;
  if (Type.Is == Model::NodeCursor) {
    QualType Item = memberType(Cursor.Type, "value_type");
    if (Item.isNull())
      return std::nullopt;
    Nodes.emplace(Out, Item);
  }
  auto Item = [&](RegId At) {
    return Nodes ? Nodes->item(At) : Layout.at(Out, At);
  };
  bool GoesBack = StringRef(E.Name).starts_with("operator-");
  auto Moved = [&](RegId From) {
    if (Nodes)
      return Nodes->step(From, isScrambled(E.U, Cursor.Type), GoesBack);
    RegId By = E.is({"operator++", "operator--"}) ? Out.constant(1)
                                                  : loadFrom(Out, Operands[1]);
    return Layout.offset(
        Out, From,
        GoesBack ? Out.binary(BinaryOp::Sub, SizeType, Out.constant(0), By)
                 : By);
  };
  if (E.is({"operator*"}))
    return Item(loadFrom(Out, Cursor));
  if (E.is({"operator->"}) || (E.is({"base"}) && !Nodes))
    return E.result(addressOf(Out, Item(loadFrom(Out, Cursor))));
  if (E.is({"operator+", "operator-"}))
    return E.result(Moved(loadFrom(Out, Cursor)));
  if (E.is({"operator[]"}))
    return Item(Moved(loadFrom(Out, Cursor)));
  if (!E.is({"operator++", "operator--", "operator+=", "operator-="}))
    return std::nullopt;
  RegId Old = loadFrom(Out, Cursor);
  storeTo(Out, Cursor, Moved(Old));
  return E.Call.Callee->getReturnType()->isReferenceType() ? Cursor
                                                           : E.result(Old);
}

} // namespace fjcheck::lowering
