//===- Program.cpp - A unit or a linked program ---------------------------===//

#include "Core/Program.h"

using namespace llvm;

namespace fjcheck {

StringId Program::intern(StringRef Text) {
  auto [It, IsNew] = StringIds.try_emplace(Text);
  if (IsNew)
    It->second = Strings.add(Text.str());
  return It->second;
}

StringRef Program::str(StringId S) const {
  return S ? StringRef(Strings[S]) : StringRef();
}

std::string Program::qualifiedName(FunctionId F) const {
  ClassId Owner = Functions[F].Owner;
  return Owner ? (name(Owner) + "::" + name(F)).str() : name(F).str();
}

const Site *siteOf(const Program &P, FunctionId F, const Instr &At) {
  return refKind(At.Op) == RefKind::Site && At.site() ? &P[F].Sites[At.Ref]
                                                      : nullptr;
}

RefKind refKind(Opcode Op) {
  using enum Opcode;
  switch (Op) {
  case Const:
  case Text:
  case Copy:
  case Opaque:
  case Unseen:
    return RefKind::String;
  case ClassRef:
  case Binary:
  case Alloc:
  case Place:
  case Begin:
  case Become:
  case Upcast:
  case Erase:
  case Escape:
  case Clobber:
    return RefKind::Class;
  case FieldRef:
  case LoadField:
  case StoreField:
  case Member:
  case FieldAddress:
    return RefKind::Field;
  case FunctionRef:
  case Call:
    return RefKind::Function;
  case SelectorRef:
  case Send:
    return RefKind::Selector;
  case Cast:
  case DynamicCast:
  case Fault:
    return RefKind::Site;
  default:
    return RefKind::None;
  }
}

} // namespace fjcheck
