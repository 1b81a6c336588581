//===- Sequences.cpp - vector, deque and optional -------------------------===//
//
// Each is an array with the index of its end. A deque has that of its start
// too. Elements keep their addresses when the real container would reallocate.
//
//===----------------------------------------------------------------------===//

#include "Lower/Models/Algorithms.h"
#include "Lower/Models/ElementLayout.h"
#include "Lower/Models/Models.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {

class Sequence {
public:
  Sequence(Emitter &Out, const LValue &Object, const LibraryType &Type,
           bool ReadOnly = false)
      : Out(Out), Element(Type.Element.getUnqualifiedType()),
        Layout(Out.U, Element), IsDeque(Type.Is == Model::Deque),
        Array(Out.address(Object, ReadOnly)),
        Bounds(modelClass(Out.U, "sequence", Element)) {}

  RegId first() {
    return IsDeque
               ? Out.compute(Opcode::LoadField, SizeType, Array, bound("first"))
               : Out.constant(0);
  }
  RegId last() {
    return Out.compute(Opcode::LoadField, SizeType, Array, bound("last"));
  }
  void setFirst(RegId Index) {
    Out.perform(Opcode::StoreField, {Array, Index}, bound("first"));
  }
  void setLast(RegId Index) {
    Out.perform(Opcode::StoreField, {Array, Index}, bound("last"));
  }
  RegId size() {
    return IsDeque ? Out.binary(BinaryOp::Sub, SizeType, last(), first())
                   : last();
  }
  RegId plus(RegId Index, RegId Count) {
    return Out.binary(BinaryOp::Add, SizeType, Index, Count);
  }
  RegId plus(RegId Index, int64_t Count) {
    return plus(Index, Out.constant(Count));
  }

  RegId pointer(RegId Index) {
    return Out.compute(Opcode::Element, Layout.pointerType(/*NonNull=*/true),
                       {Array, Index});
  }
  LValue at(RegId Index) { return Layout.at(Out, pointer(Index)); }
  LValue nth(RegId N) { return at(IsDeque ? plus(first(), N) : N); }
  RegId indexOf(RegId Pointer) {
    return Out.compute(Opcode::Distance, SizeType,
                       {Pointer, pointer(Out.constant(0))});
  }

  void initialize() {
    // A deque starts far from 0, so that no index is negative.
    RegId Start = Out.constant(IsDeque ? int64_t{1} << 32 : 0);
    if (IsDeque)
      setFirst(Start);
    setLast(Start);
    if (!Layout.objectClass())
      Out.perform(Opcode::Fill, {Array, RegId()});
  }

  /// Storage for one more element at the end.
  LValue grow() {
    RegId Index = last();
    setLast(plus(Index, 1));
    return storage(Index);
  }

  LValue storage(RegId Index) {
    ClassId Class = Layout.objectClass();
    if (!Class)
      return at(Index);
    RegId Object =
        Out.compute(Opcode::Place, Layout.pointerType(/*NonNull=*/true),
                    pointer(Index), Class);
    if (Layout.isBoxed()) {
      Out.perform(Opcode::Begin, Object, Class);
      Out.perform(Opcode::Built, Object);
    }
    return Layout.at(Out, Object);
  }

  void forEach(llvm::function_ref<void(const LValue &)> Visit) {
    Out.forRange(0, size(), [&](RegId N) { Visit(nth(N)); });
  }

  void destroyRange(RegId From, RegId To) {
    if (Element.isDestructedType() && Out.U.carriesUserCode(Element))
      Out.forRange(0, Out.binary(BinaryOp::Sub, SizeType, To, From),
                   [&](RegId N) { Out.destroy(at(plus(From, N))); });
  }

  void clear() {
    destroyRange(first(), last());
    setLast(first());
  }

private:
  FieldId bound(StringRef Name) {
    return modelField(Out.U, Bounds, Name, {.Type = SizeType});
  }

  Emitter &Out;
  QualType Element;
  ElementLayout Layout;
  bool IsDeque;
  RegId Array;
  ClassId Bounds;
};

class SequenceModel {
public:
  SequenceModel(Expansion &E, const LibraryType &Type)
      : E(E), Out(E.Out), Type(Type) {}

  Expanded expand();

private:
  Sequence self() { return {Out, *E.Call.This, Type, E.isConst()}; }
  bool isSame(const LValue &Arg) const {
    LibraryType Other = libraryType(E.U, Arg.Type);
    return Other.Is == Type.Is &&
           E.U.Context.hasSameUnqualifiedType(Other.Element, Type.Element);
  }
  /// What fills a container that is constructed or assigned, if that is
  /// modelled.
  std::function<void(Sequence &)> contents();
  std::function<void(Sequence &)> optionalContents();
  void moveAll(Sequence &From, Sequence &To);
  Expanded observe();
  Expanded change();
  void relocate();
  Expanded insert();
  LValue valueOr();
  LValue erase();

  Expansion &E;
  Emitter &Out;
  const LibraryType &Type;
};

} // namespace

void SequenceModel::moveAll(Sequence &From, Sequence &To) {
  From.forEach([&](const LValue &Item) {
    Out.copy(To.grow(), Item, Special::CopyConstruct);
  });
  From.setLast(From.first());
}

std::function<void(Sequence &)> SequenceModel::optionalContents() {
  if (E.Args.size() == 1 && isStandard(E.Args[0].Type, "nullopt_t"))
    return [](Sequence &) {};
  if (E.Args.size() == 1 && isStandard(E.Args[0].Type, "optional"))
    return nullptr;
  return [this](Sequence &S) {
    E.buildFromArguments(S.grow(), isStandard(E.Args[0].Type, "in_place_t"));
  };
}

std::function<void(Sequence &)> SequenceModel::contents() {
  ArrayRef<LValue> Args = E.Args;
  if (Args.empty())
    return [](Sequence &) {};
  if (Args.size() == 1 && isSame(Args[0]))
    return [this, Args](Sequence &S) {
      Sequence From(Out, Args[0], Type, !E.isMovable(0));
      if (E.isMovable(0) && Type.Is != Model::Optional)
        return moveAll(From, S);
      From.forEach([&](const LValue &Item) {
        E.buildFrom(S.grow(), Item, E.isMovable(0));
      });
    };
  if (Type.Is == Model::Optional)
    return optionalContents();
  if (std::optional<Items> From = Items::of(E, Args))
    return [this, From](Sequence &S) {
      From->forEach([&](const LValue &Item) {
        E.buildFrom(S.grow(), Item, /*Move=*/false);
      });
    };
  if (Args[0].Type->isIntegerType())
    return [this, Args](Sequence &S) {
      Out.forRange(0, Out.load(Args[0]),
                   [&](RegId) { E.buildFromArguments(S.grow(), 1); });
    };
  return nullptr;
}

Expanded SequenceModel::observe() {
  auto Typed = [&](LValue Item) {
    Item.Type = E.resultType();
    return Item;
  };
  if (E.is({"capacity", "max_size"}))
    return E.unknownResult("capacity of a container");
  if (E.is({"reserve", "shrink_to_fit"}))
    return E.nothing();
  if (E.is("value_or", 1))
    return valueOr();
  // A plain pointer cannot step from one box to the next.
  if (E.is({"data"}) && ElementLayout(E.U, Type.Element).isBoxed())
    return std::nullopt;
  if (!E.is({"size",       "empty",  "has_value", "bool",   "operator[]",
             "at",         "front",  "back",      "value",  "operator*",
             "operator->", "data",   "begin",     "cbegin", "end",
             "cend",       "rbegin", "crbegin",   "rend",   "crend"}))
    return std::nullopt;
  Sequence S = self();
  if (E.is({"size"}))
    return E.result(S.size());
  if (E.is({"empty", "has_value", "bool"}))
    return E.result(E.test(E.Name == "empty" ? BinaryOp::Eq : BinaryOp::Ne,
                           S.size(), Out.constant(0)));
  if (E.is({"at", "value"}))
    Out.opaque({}, "range check", MayThrow);
  if (E.is({"operator[]", "at"}))
    return Typed(S.nth(Out.load(E.Args[0])));
  if (E.is({"operator->"}))
    return E.result(Out.address(S.at(S.first())));
  if (E.is({"front", "value", "operator*"}))
    return Typed(S.at(S.first()));
  if (E.is({"back"}))
    return Typed(S.at(S.plus(S.last(), -1)));
  RegId Position = S.pointer(
      E.is({"end", "cend", "rbegin", "crbegin"}) ? S.last() : S.first());
  return E.Call.Result ? E.reversed(Position) : E.result(Position);
}

/// Whether to copy a \p T runs a constructor that the user wrote.
static bool hasOwnCopy(Unit &U, QualType T) {
  const CXXRecordDecl *Record =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Record || !Record->hasDefinition() || U.isInLibrary(Record))
    return false;
  return llvm::any_of(Record->ctors(),
                      [](const CXXConstructorDecl *C) {
                        return C->isCopyOrMoveConstructor() &&
                               C->isUserProvided();
                      }) ||
         llvm::any_of(Record->bases(),
                      [&](const CXXBaseSpecifier &B) {
                        return hasOwnCopy(U, B.getType());
                      }) ||
         llvm::any_of(Record->fields(), [&](const FieldDecl *F) {
           return hasOwnCopy(U, F->getType());
         });
}

/// A vector that outgrows its storage makes each element again from the old.
void SequenceModel::relocate() {
  QualType Element = Type.Element.getUnqualifiedType();
  if (Type.Is != Model::Vector ||
      !E.is({"push_back", "emplace_back", "insert", "emplace", "resize",
             "reserve", "shrink_to_fit"}) ||
      !hasOwnCopy(E.U, Element))
    return;
  Out.ifThen(
      Out.opaque(ValueType::boolean(), "capacity of a container", Seldom), [&] {
        Sequence S = self();
        Out.forRange(0, S.size(), [&](RegId N) {
          LValue Old = Out.allocate(Element);
          Out.copy(Old, S.nth(N), Special::CopyConstruct);
          E.buildFrom(S.storage(N), Old, /*Move=*/true);
          Out.destroy(Old);
        });
      });
}

Expanded SequenceModel::insert() {
  std::optional<Items> From = E.is({"insert"})
                                  ? Items::of(E, ArrayRef(E.Args).drop_front())
                                  : std::nullopt;
  if (!From && E.is({"insert"}) && E.Args.size() != 2)
    return std::nullopt;
  Sequence S = self();
  RegId First = S.indexOf(Out.load(E.Args[0]));
  RegId Following = Out.binary(BinaryOp::Sub, SizeType, S.last(), First);
  auto Add = [&](llvm::function_ref<void(const LValue &)> Build) {
    LValue Item = Out.allocate(Type.Element.getUnqualifiedType());
    Build(Item);
    RegId Last = S.last();
    S.setLast(S.plus(Last, 1));
    Out.forRange(0, Following, [&](RegId N) {
      RegId To = Out.binary(BinaryOp::Sub, SizeType, Last, N);
      Out.copy(S.storage(To), S.at(S.plus(To, -1)), Special::CopyConstruct);
    });
    Out.copy(S.storage(Out.binary(BinaryOp::Sub, SizeType, Last, Following)),
             Item, Special::CopyConstruct);
  };
  if (From)
    From->forEach([&](const LValue &Source) {
      Add([&](const LValue &Item) {
        E.buildFrom(Item, Source, /*Move=*/false);
      });
    });
  else
    Add([&](const LValue &Item) { E.buildFromArguments(Item, 1); });
  return E.result(S.pointer(First));
}

LValue SequenceModel::valueOr() {
  Sequence S = self();
  LValue Result = E.Call.Result ? *E.Call.Result : Out.allocate(E.resultType());
  Out.ifThen(
      S.size(),
      [&] { E.buildFrom(Result, S.at(S.first()), /*Move=*/!E.isConst()); },
      [&] { E.buildFrom(Result, E.Args[0], E.isMovable(0)); });
  return E.Call.Result ? Result : E.result(Out.load(Result));
}

LValue SequenceModel::erase() {
  Sequence S = self();
  RegId From = S.indexOf(Out.load(E.Args[0]));
  RegId To =
      E.Args.size() == 2 ? S.indexOf(Out.load(E.Args[1])) : S.plus(From, 1);
  S.destroyRange(From, To);
  RegId Following = Out.binary(BinaryOp::Sub, SizeType, S.last(), To);
  Out.forRange(0, Following, [&](RegId N) {
    Out.copy(S.storage(S.plus(From, N)), S.at(S.plus(To, N)),
             Special::CopyConstruct);
  });
  S.setLast(S.plus(From, Following));
  return E.result(S.pointer(From));
}

Expanded SequenceModel::change() {
  if (E.is({"push_back", "emplace_back", "push_front", "emplace_front"}) ||
      (Type.Is == Model::Optional && E.is({"emplace"}))) {
    Sequence S = self();
    if (Type.Is == Model::Optional)
      S.clear();
    bool AtFront = StringRef(E.Name).ends_with("front");
    if (AtFront)
      S.setFirst(S.plus(S.first(), -1));
    LValue Item = AtFront ? S.storage(S.first()) : S.grow();
    E.buildFromArguments(Item);
    return E.resultType()->isVoidType() ? E.nothing() : Item;
  }
  if (E.is({"emplace", "insert"}))
    return insert();
  if (E.is({"erase"}))
    return erase();
  if (!E.is({"pop_back", "pop_front", "clear", "reset", "resize", "swap"}))
    return std::nullopt;
  Sequence S = self();
  if (E.is({"clear", "reset"})) {
    S.clear();
  } else if (E.is({"pop_front"})) {
    RegId First = S.first();
    S.destroyRange(First, S.plus(First, 1));
    S.setFirst(S.plus(First, 1));
  } else if (E.is({"swap"})) {
    Sequence Other(Out, E.Args[0], Type);
    Sequence Spare(Out, Out.allocate(E.Args[0].Type), Type);
    Spare.initialize();
    moveAll(S, Spare);
    moveAll(Other, S);
    moveAll(Spare, Other);
  } else {
    RegId Last = E.Args.empty() ? S.plus(S.last(), -1)
                                : S.plus(S.first(), Out.load(E.Args[0]));
    S.destroyRange(Last, S.last());
    if (!E.Args.empty())
      Out.forRange(0, Out.binary(BinaryOp::Sub, SizeType, Last, S.last()),
                   [&](RegId) { E.buildFromArguments(S.grow(), 1); });
    S.setLast(Last);
  }
  return E.nothing();
}

Expanded SequenceModel::expand() {
  if (!E.Call.This)
    return std::nullopt;
  if (!E.is({"new", "operator=", "assign"})) {
    relocate();
    Expanded Result = observe();
    return Result ? Result : change();
  }
  std::function<void(Sequence &)> Fill = contents();
  if (!Fill)
    return std::nullopt;
  Sequence S = self();
  if (E.Name == "new") {
    S.initialize();
    Fill(S);
    return E.nothing();
  }
  // The source may be the container itself, or one of its elements.
  Sequence Spare(Out, Out.allocate(E.Call.This->Type), Type);
  Spare.initialize();
  Fill(Spare);
  S.clear();
  moveAll(Spare, S);
  return E.Name == "assign" ? E.nothing() : E.self();
}

Expanded expandSequence(Expansion &E, const LibraryType &Type) {
  return SequenceModel(E, Type).expand();
}

void modelCopy(Emitter &Out, const LValue &Dest, const LValue &From) {
  LibraryType Type = libraryType(Out.U, Dest.Type);
  Sequence Source(Out, From, Type, /*ReadOnly=*/true);
  Sequence Target(Out, Dest, Type);
  RegId First = Source.first();
  RegId Last = Source.last();
  Out.forRange(0, Source.size(), [&](RegId N) {
    Out.copy(Target.storage(Source.plus(First, N)), Source.nth(N),
             Special::CopyConstruct);
  });
  if (Type.Is == Model::Deque)
    Target.setFirst(First);
  Target.setLast(Last);
}

void destroySequence(Emitter &Out, const LValue &Object,
                     const LibraryType &Type) {
  if (!Type.Element.isDestructedType() || !Out.U.carriesUserCode(Type.Element))
    return;
  Sequence S(Out, Object, Type);
  S.destroyRange(S.first(), S.last());
}

} // namespace fjcheck::lowering
