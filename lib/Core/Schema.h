//===- Schema.h - The members of each part of a program ---------*- C++ -*-===//
//
// The binary form, the text form, the verifier and the linker all work from
// these tables, so a new member of a Core struct needs just one row here. Put
// it last: the binary form numbers the members, and older units stay readable.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CORE_SCHEMA_H
#define FJCHECK_CORE_SCHEMA_H

#include "Core/Program.h"
#include "llvm/ADT/ArrayRef.h"
#include <type_traits>

namespace fjcheck {

template <typename T> using Tag = std::type_identity<T>;

// `describe` calls Member with the name of each member and a pointer to it.

void describe(Tag<Entity>, auto &&Member) {
  Member("key", &Entity::Key);
  Member("name", &Entity::Name);
  Member("at", &Entity::Loc);
  Member("linkage", &Entity::Link);
  Member("library", &Entity::InSystemHeader);
}

void describe(Tag<ValueType>, auto &&Member) {
  Member("sort", &ValueType::Kind);
  Member("bits", &ValueType::Bits);
  Member("signed", &ValueType::Signed);
  Member("non-null", &ValueType::NonNull);
  Member("class", &ValueType::Class);
  Member("to", &ValueType::To);
}

void describe(Tag<Signature>, auto &&Member) {
  Member("text", &Signature::Text);
  Member("at", &Signature::Loc);
}

void describe(Tag<Class::Base>, auto &&Member) {
  Member("class", &Class::Base::Class);
  Member("virtual", &Class::Base::Virtual);
  Member("offset", &Class::Base::Offset);
  Member("hidden", &Class::Base::Hidden);
}

void describe(Tag<Class::Method>, auto &&Member) {
  Member("selector", &Class::Method::Selector);
  Member("function", &Class::Method::Function);
}

void describe(Tag<Class>, auto &&Member) {
  describe(Tag<Entity>(), Member);
  Member("qualified", &Class::QualifiedName);
  Member("bases", &Class::Bases);
  Member("fields", &Class::Fields);
  Member("methods", &Class::Methods);
  Member("constructors", &Class::Constructors);
  Member("defined", &Class::Defined);
  Member("abstract", &Class::Abstract);
  Member("final", &Class::Final);
  Member("constructible", &Class::Constructible);
  Member("storage", &Class::Storage);
  Member("needs-constructor", &Class::NeedsConstructor);
}

void describe(Tag<Field>, auto &&Member) {
  describe(Tag<Entity>(), Member);
  Member("owner", &Field::Owner);
  Member("holds", &Field::Holds);
  Member("type", &Field::Type);
  Member("const", &Field::Const);
  Member("public", &Field::Public);
  Member("initializer", &Field::Initializer);
  Member("signature", &Field::Declared);
  Member("mutable", &Field::Mutable);
  Member("behind", &Field::Behind);
  Member("per-thread", &Field::PerThread);
}

void describe(Tag<Selector>, auto &&Member) {
  describe(Tag<Entity>(), Member);
  Member("owner", &Selector::Owner);
  Member("called-by-library", &Selector::CalledByLibrary);
}

void describe(Tag<Site>, auto &&Member) {
  Member("kind", &Site::What);
  Member("from", &Site::From);
  Member("to", &Site::To);
  Member("at", &Site::Loc);
  Member("target", &Site::TargetLoc);
  Member("macros", &Site::MacroLocs);
  Member("origin", &Site::Origin);
  Member("label", &Site::Label);
  Member("misaligned", &Site::Misaligned);
  Member("operand", &Site::Operand);
}

void describe(Tag<Parameter>, auto &&Member) {
  Member("name", &Parameter::Name);
  Member("type", &Parameter::Type);
  Member("behind", &Parameter::Behind);
  Member("limit", &Parameter::Limit);
}

void describe(Tag<Instr>, auto &&Member) {
  Member("op", &Instr::Op);
  Member("type", &Instr::Type);
  Member("dest", &Instr::Dest);
  Member("ref", &Instr::Ref);
  Member("args", &Instr::Args);
  Member("at", &Instr::Loc);
  Member("immediate", &Instr::Imm);
  Member("flags", &Instr::Flags);
}

void describe(Tag<Exit>, auto &&Member) {
  Member("kind", &Exit::Kind);
  Member("value", &Exit::Value);
  Member("targets", &Exit::Targets);
  Member("cases", &Exit::Cases);
  Member("at", &Exit::Loc);
  Member("labels", &Exit::Labels);
}

void describe(Tag<Block>, auto &&Member) {
  Member("instructions", &Block::Instrs);
  Member("exit", &Block::End);
  Member("handler", &Block::Handler);
}

void describe(Tag<Function>, auto &&Member) {
  describe(Tag<Entity>(), Member);
  Member("kind", &Function::What);
  Member("owner", &Function::Owner);
  Member("params", &Function::Params);
  Member("result", &Function::Result);
  Member("result-in-place", &Function::ResultInPlace);
  Member("pure", &Function::Pure);
  Member("nothrow", &Function::NoThrow);
  Member("public", &Function::Public);
  Member("implicit", &Function::Implicit);
  Member("called-by-library", &Function::CalledByLibrary);
  Member("signature", &Function::Declared);
  Member("registers", &Function::NumRegisters);
  Member("blocks", &Function::Blocks);
  Member("sites", &Function::Sites);
  Member("guarded", &Function::Guarded);
  Member("hook", &Function::Hook);
  Member("at-exit", &Function::AtExit);
  Member("sequence", &Function::Sequence);
  Member("ambient", &Function::Ambient);
  Member("exported", &Function::Exported);
}

/// The names of an enumeration's values, in order.
using Names = llvm::ArrayRef<llvm::StringLiteral>;
Names namesOf(Tag<Sort>);
Names namesOf(Tag<Pointee>);
Names namesOf(Tag<BinaryOp>);
Names namesOf(Tag<Opcode>);
Names namesOf(Tag<ExitKind>);
Names namesOf(Tag<Linkage>);
Names namesOf(Tag<Field::Shape>);
Names namesOf(Tag<Site::Kind>);
Names namesOf(Tag<Site::Source>);
Names namesOf(Tag<Function::Kind>);
/// By the number of the bit.
Names namesOf(Tag<InstrFlag>);

template <typename T>
concept Record = requires { describe(Tag<T>(), [](auto, auto) {}); };
template <typename T>
concept Sequence = requires(T &Items) { Items.emplace_back(); };

/// The members that the text form gives lines of their own.
template <typename T>
constexpr bool IsBodyPart = std::is_same_v<T, std::vector<Block>> ||
                            std::is_same_v<T, std::vector<Site>>;

/// Whether a stored form may leave out a member with this \p Value.
template <typename T> bool isDefault(const T &Value, const T &Default) {
  if constexpr (Sequence<T>) {
    return Value.empty();
  } else if constexpr (Record<T>) {
    bool Same = true;
    describe(Tag<T>(), [&](auto, auto M) {
      Same = Same && isDefault(Value.*M, Default.*M);
    });
    return Same;
  } else {
    return Value == Default;
  }
}

/// Calls \p Visit on the Ref of \p I as the id that it is, if it is one.
template <typename InstrT> void visitRef(InstrT &I, auto &&Visit) {
  auto As = [&](auto Ref) {
    Visit(Ref);
    if constexpr (!std::is_const_v<InstrT>)
      I.Ref = Ref.Index;
  };
  switch (refKind(I.Op)) {
  case RefKind::None:
    return;
  case RefKind::String:
    return As(I.string());
  case RefKind::Class:
    return As(I.classRef());
  case RefKind::Field:
    return As(I.field());
  case RefKind::Function:
    return As(I.function());
  case RefKind::Selector:
    return As(I.selector());
  case RefKind::Site:
    return As(I.site());
  }
}

/// Calls \p Visit on every id in \p Part, which it may change.
template <typename T> void forEachId(T &Part, auto &&Visit) {
  using Plain = std::remove_const_t<T>;
  if constexpr (Record<Plain>) {
    describe(Tag<Plain>(), [&](auto, auto M) { forEachId(Part.*M, Visit); });
    if constexpr (std::is_same_v<Plain, Instr>)
      visitRef(Part, Visit);
  } else if constexpr (Sequence<Plain>) {
    for (auto &Item : Part)
      forEachId(Item, Visit);
  } else if constexpr (std::is_same_v<Plain, Location>) {
    Visit(Part.File);
  } else if constexpr (requires { Part.Index; }) {
    Visit(Part);
  }
}

/// Calls \p Visit on each table of entities, with the word for one of them.
void forEachTable(auto &P, auto &&Visit) {
  Visit("class", P.Classes);
  Visit("field", P.Fields);
  Visit("selector", P.Selectors);
  Visit("function", P.Functions);
}

/// The table of \p P that holds each \p T.
template <typename T> auto &tableOf(auto &P) {
  if constexpr (std::is_same_v<T, Class>)
    return P.Classes;
  else if constexpr (std::is_same_v<T, Field>)
    return P.Fields;
  else if constexpr (std::is_same_v<T, Selector>)
    return P.Selectors;
  else
    return P.Functions;
}

/// One \p Each for each kind of entity.
template <template <typename> class Each>
struct PerEntity : Each<Class>, Each<Field>, Each<Selector>, Each<Function> {
  template <typename T> Each<T> &of() { return *this; }
  template <typename T> const Each<T> &of() const { return *this; }
};

} // namespace fjcheck

#endif // FJCHECK_CORE_SCHEMA_H
