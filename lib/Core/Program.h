//===- Program.h - A unit or a linked program -------------------*- C++ -*-===//
//
// Ids index the tables of one Program. Across programs an entity is known by
// its Key, which is the linker's symbol wherever there is one.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CORE_PROGRAM_H
#define FJCHECK_CORE_PROGRAM_H

#include "Core/Instr.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/Twine.h"
#include <vector>

namespace fjcheck {

enum class Linkage : uint8_t {
  Internal, ///< No other unit can name it.
  Inline,   ///< Every unit's definition is the same.
  Weak,     ///< A Strong definition replaces it.
  Strong,
};

/// What every named thing has.
struct Entity {
  StringId Key;
  StringId Name; ///< As the user spells it, without namespaces or owner.
  Location Loc;
  Linkage Link = Linkage::Strong;
  bool InSystemHeader = false; ///< Or it is the model of something that is.
};

/// An explicit type in the type language, as the user wrote it.
struct Signature {
  StringId Text;
  Location Loc; ///< Of the first character of Text.
};

struct Class : Entity {
  struct Base {
    ClassId Class;
    bool Virtual = false;
    /// Its byte offset; for a virtual base, when this is the complete object.
    int64_t Offset = 0;
    /// It is private or protected, so class tests do not see it.
    bool Hidden = false;
  };
  struct Method {
    SelectorId Selector;
    FunctionId Function;
  };

  StringId QualifiedName;
  std::vector<Base> Bases;
  std::vector<FieldId> Fields; ///< Its own.
  std::vector<Method> Methods; ///< The virtual functions it declares.
  /// The public constructors, less those that copy or move.
  std::vector<FunctionId> Constructors;
  bool Defined = false;
  bool Abstract = false;
  bool Final = false;
  /// Unseen code could create one: it is concrete and is an aggregate or has a
  /// public constructor that does more than copy.
  bool Constructible = false;
  /// Objects of other classes may live at its address: it is a union, or starts
  /// with a buffer.
  bool Storage = false;
  /// Only a constructor makes one; copying bytes does not.
  bool NeedsConstructor = false;
};

/// A data member, or a global variable when it has no Owner.
struct Field : Entity {
  enum class Shape : uint8_t { Scalar, Object, Array };

  ClassId Owner;
  Shape Holds = Shape::Scalar;
  /// The scalar's type. For a member object or an array of objects, Type.Class
  /// is their exact class; for an array of scalars, this is the element type.
  ValueType Type;
  bool Const = false; ///< Never changes once its owner is built.
  bool Public = false;
  bool Mutable = false;   ///< It may change though its owner is `const`.
  bool PerThread = false; ///< Each thread has a copy of the global.
  /// Gives a defined global the value it has before any code runs.
  FunctionId Initializer;
  Signature Declared;
  /// If Public, the classes that it leads to by way of pointers and containers.
  std::vector<ClassId> Behind;
};

/// A virtual function that overrides no other: the name that Send looks up.
/// With no Owner it is a hook, which any unit may add functions to.
struct Selector : Entity {
  ClassId Owner;
  /// Code that was not lowered sends it.
  bool CalledByLibrary = false;
};

/// Something that must hold whenever execution gets there.
struct Site {
  enum class Kind : uint8_t {
    Downcast,    ///< The operand, a From or a `void *` if none, is a To.
    DynamicCast, ///< A failed cast's null is not dereferenced.
    Message,     ///< The operand has the member Label, which To declares.
    Contract,    ///< The operand is the To that a contract asks for.
    Signature,   ///< The operand is the To that a signature asks for.
    Dispatch,    ///< A hand-written dispatch has a case for its operands.
    Variance,    ///< A conversion does not let a wrong class in.
  };

  /// What the operand of a Downcast is written as. All but a Pointer get to the
  /// site as a `void *`, and Label is their type.
  enum class Source : uint8_t {
    Pointer,     ///< A pointer to the base From, or a `void *`.
    OtherClass,  ///< A pointer to a class that is no base of To.
    Integer,     ///< An integer.
    Address,     ///< A pointer to bytes, or to another scalar.
    Alternative, ///< An `any` or a `variant`.
  };

  Kind What = Kind::Downcast;
  ClassId From, To;
  Location Loc;
  Location TargetLoc; ///< The spelling of To, if a fix-it may replace it.
  /// For a site in a macro, where each macro body spells it, innermost first.
  std::vector<Location> MacroLocs;
  /// For a call of a cast helper, the helper's own cast; for a contract or a
  /// signature, what needs it.
  Location Origin;
  StringId Label;
  /// The cast keeps the address (reinterpret_cast) where To needs another.
  bool Misaligned = false;
  Source Operand = Source::Pointer;
};

struct Parameter {
  StringId Name;
  ValueType Type;
  std::vector<ClassId> Behind; ///< As for a Field.
  /// For a constructor's enumeration that has few values: they lie from zero up
  /// to this.
  int64_t Limit = 0;
};

struct Function : Entity {
  enum class Kind : uint8_t {
    Free,
    Method,      ///< Parameter 0 is `this`, as for the next two.
    Constructor, ///< Does not Begin the object, so it serves for bases too.
    Destructor,
    Main,
    StaticInit, ///< Runs before main; see Sequence.
    GlobalInit, ///< Some Field::Initializer.
  };

  Kind What = Kind::Free;
  ClassId Owner;
  /// Parameter I arrives in register I.
  std::vector<Parameter> Params;
  ValueType Result;
  /// The result is built in the parameter after `this`, and returned.
  bool ResultInPlace = false;
  bool Pure = false; ///< Pure virtual: to dispatch to it is a fault.
  bool NoThrow = false;
  bool Public = true;
  /// The compiler or a model wrote it; only seen code calls it.
  bool Implicit = false;
  /// Code that was not lowered calls it: a library's callback, a destructor
  /// run at exit, a symbol named from assembly.
  bool CalledByLibrary = false;
  /// With CalledByLibrary: only when the program ends.
  bool AtExit = false;
  /// With CalledByLibrary: between any two instructions, as a replacement for
  /// `operator new` may.
  bool Ambient = false;
  /// It is explicitly instantiated, for callers that do not see its body.
  bool Exported = false;
  /// Unseen callers keep to an explicit type, for which a seen caller stands.
  bool Guarded = false;
  /// A Send of this hook may call it, on an Owner if it has one.
  SelectorId Hook;
  /// The StaticInits of one sequence run in table order. The sequences run in
  /// any order, and one that is CalledByLibrary at any time.
  StringId Sequence;
  Signature Declared;

  uint32_t NumRegisters = 0;
  /// Empty if the body was not seen. The first block is the entry.
  std::vector<Block> Blocks;
  std::vector<Site> Sites;

  bool hasBody() const { return !Blocks.empty(); }
  bool hasThis() const {
    return What == Kind::Method || What == Kind::Constructor ||
           What == Kind::Destructor;
  }
};

class Program {
public:
  Table<Class> Classes;
  Table<Field> Fields;
  Table<Selector> Selectors;
  Table<Function> Functions;
  /// It was stored, in whole or in part, by a release whose lowering left out
  /// some stores and calls.
  bool IsOutdated = false;

  StringId intern(llvm::StringRef Text);
  /// The empty string for no id.
  llvm::StringRef str(StringId S) const;
  const Table<std::string> &strings() const { return Strings; }

  Class &operator[](ClassId I) { return Classes[I]; }
  Field &operator[](FieldId I) { return Fields[I]; }
  Selector &operator[](SelectorId I) { return Selectors[I]; }
  Function &operator[](FunctionId I) { return Functions[I]; }
  const Class &operator[](ClassId I) const { return Classes[I]; }
  const Field &operator[](FieldId I) const { return Fields[I]; }
  const Selector &operator[](SelectorId I) const { return Selectors[I]; }
  const Function &operator[](FunctionId I) const { return Functions[I]; }

  template <typename T> llvm::StringRef name(Id<T> I) const {
    return str((*this)[I].Name);
  }
  /// `Owner::name` for a member.
  std::string qualifiedName(FunctionId F) const;

private:
  Table<std::string> Strings;
  llvm::StringMap<StringId> StringIds;
};

/// The site of \p At, an instruction of \p F, if it has one.
const Site *siteOf(const Program &P, FunctionId F, const Instr &At);

} // namespace fjcheck

#endif // FJCHECK_CORE_PROGRAM_H
