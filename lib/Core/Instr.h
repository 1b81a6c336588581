//===- Instr.h - The instructions of Core -----------------------*- C++ -*-===//
//
// Core is FJ¢ with casts, blocks, mutable cells and scalars. A register holds
// one scalar: an integer, a text, null, a pointer or a function. Registers may
// be assigned many times. An absent register operand is a scalar that nobody
// tracks, such as a floating-point number.
//
// Memory is made of objects. An object has a cell for each scalar field, and a
// member object for each field of class or array type. An array is an object
// with numbered elements, and it may have fields too. A lone scalar in memory
// is an array of one. A pointer to a base subobject points to the whole object.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_CORE_INSTR_H
#define FJCHECK_CORE_INSTR_H

#include "Support/Id.h"
#include "llvm/ADT/SmallVector.h"
#include <string>
#include <vector>

namespace fjcheck {

struct Block;
struct Class;
struct Field;
struct Function;
struct Register;
struct Selector;
struct Site;

using BlockId = Id<Block>;
using ClassId = Id<Class>;
using FieldId = Id<Field>;
using FunctionId = Id<Function>;
using RegId = Id<Register>;
using SelectorId = Id<Selector>;
using SiteId = Id<Site>;
using StringId = Id<std::string>;

/// A place in a source file. Lines and byte columns count from 1; the range is
/// [Begin, End) and holds the caret.
struct Location {
  struct Point {
    uint32_t Line = 0;
    uint32_t Column = 0;
    friend auto operator<=>(Point, Point) = default;
  };
  StringId File;
  Point Caret, Begin, End;

  explicit operator bool() const { return bool(File); }
  friend auto operator<=>(const Location &, const Location &) = default;
};

enum class Sort : uint8_t {
  None,    ///< No value, or one that is not tracked.
  Int,     ///< Integer, enumeration, bool or text.
  Object,  ///< Pointer or reference to an object of a class.
  Pointer, ///< Any other pointer: to void, a scalar, a function or a member.
};

/// What a Pointer points to. The last two may be the address of anything.
enum class Pointee : uint8_t { Other, Void, Bytes };

/// What the declaration of a scalar says about it.
struct ValueType {
  Sort Kind = Sort::None;
  uint8_t Bits = 0; ///< Of an Int; bool has 1.
  bool Signed = false;
  bool NonNull = false;
  ClassId Class; ///< Of an Object: it has this class or a subclass.
  Pointee To = Pointee::Other;

  static ValueType integer(unsigned Bits, bool Signed) {
    return {Sort::Int, static_cast<uint8_t>(Bits), Signed, false, {}};
  }
  static ValueType boolean() { return integer(1, false); }
  static ValueType object(ClassId C, bool NonNull = false) {
    return {Sort::Object, 0, false, NonNull, C};
  }
  static ValueType pointer() { return {Sort::Pointer, 0, false, false, {}}; }
  friend bool operator==(ValueType, ValueType) = default;
};

/// Integers are kept sign- or zero-extended to 64 bits, as their type says.
enum class BinaryOp : uint8_t {
  Add,
  Sub,
  Mul,
  Div,
  Rem,
  And,
  Or,
  Xor,
  Shl,
  Shr,
  Eq,
  Ne,
  Lt,
  Le, ///< Eq and Ne take any scalars; Lt and Le pointers too.
  ULt,
  ULe,     ///< For 64-bit unsigned operands.
  Concat,  ///< Of two texts.
  Compare, ///< Of two texts: -1, 0 or 1.
};

/// In the comments, A and B are Args[0] and Args[1], and `Ref` is followed by
/// the kind of id it holds. A result goes to Dest and has the type Type.
enum class Opcode : uint8_t {
  // Scalars.
  Const,       ///< The integer Imm. Ref string may name its enumerator.
  Text,        ///< Ref string: a string literal or the value of a std::string.
  Null,        ///< The null pointer of any kind.
  FunctionRef, ///< Ref function.
  SelectorRef, ///< Ref selector: a pointer to a virtual member function.
  FieldRef,    ///< Ref field: a pointer to a data member.
  ClassRef,    ///< Ref class: the integer that ClassOf gives for it.
  Copy,        ///< A. With a Ref string, it initialises or assigns that local.
  Convert,     ///< The integer A, wrapped to Type.
  Binary,      ///< A op B, by the BinaryOp Imm. Ref class: see StalePointers.
  Length,      ///< Of the text A.
  Opaque,      ///< Any value of Type, derived from Args if there are any; Ref
  ///< string says what was not modelled. Imm may be Unrelated or External.

  // Lifetime. An object is made by Alloc, Member, Element or Place, and then
  // built by Begin, a constructor call or plain stores, and Built.
  Alloc,  ///< Fresh storage for Ref class, or for an array if there is none.
  Place,  ///< The object of Ref class in the used storage A: placement new.
  Begin,  ///< A creation site: A starts its life as a complete Ref class.
  Become, ///< A constructor or destructor sets A's dynamic class to Ref class.
  Built,  ///< The complete object A is constructed.

  // Memory. The four field operations take no A for a global.
  LoadField,    ///< The scalar Ref field of A.
  StoreField,   ///< Sets Ref field of A to B.
  Member,       ///< The member object Ref field of A.
  FieldAddress, ///< The address of the scalar Ref field of A.
  Select,       ///< The address or member object `A.*B`.
  Load,         ///< The scalar at address A.
  Store,        ///< Sets the scalar at address A to B; Type is B's. Imm may be
                ///< Bytewise.
  Element,      ///< Element B of the array A: an object if Type is one.
  Offset,       ///< The pointer B elements after A.
  Distance,     ///< A - B, in elements.
  Fill,         ///< Sets every element of the scalar array A to B.

  // Classes.
  Upcast, ///< A, a Ref class, as its direct base Type.Class.
  Erase,  ///< A, a pointer to Ref class, as `void *`.
  Cast,   ///< A, which must meet Ref site. Null always does. With no site,
  ///< A as a Type.Class, where Imm is a RawStorage.
  DynamicCast, ///< A if it is a Type.Class, or else null. Ref site.
  ClassOf,     ///< An integer that names the dynamic class of A.
  Fault,       ///< Ref site fails if this is reached; Args are the culprits.

  // Calls. Args match the parameters: `this`, the storage for a result of
  // class type, then the rest. An argument of class type goes by address.
  Call,   ///< Ref function.
  Send,   ///< Ref selector, dispatched on A.
  Invoke, ///< The function or selector A, on the other Args.
  Caught, ///< The exception in flight: an object, or else a scalar's address.

  // The limits of the model.
  Escape, ///< A, which points to a Ref class if that is known, goes where we
  ///< cannot follow, and may come back opaque.
  Clobber, ///< The bytes of what A points to, a Ref class if that is known,
           ///< may be overwritten, now or later. Implies Escape.
  AssertFailed, ///< An assertion does not hold; execution goes on regardless.
  Unseen,       ///< Unseen code runs on Args, and gives any value of Type; Ref
  ///< string says which code. It may keep Args, write all that it can reach,
  ///< and call any function that has escaped. Imm may be LibraryOnly.
};

/// For an Opaque: it is no address that has escaped, bar those of its Args.
inline constexpr int64_t Unrelated = 1;
/// The same, and no guard: the world outside the program decides it.
inline constexpr int64_t External = 2;
/// For an Alloc of an array: no pointer is meant to be stored in it.
inline constexpr int64_t HoldsNoPointers = 1;
/// For an Unseen: the code is a library's. It can name none of the user's
/// fields and functions, so it reaches only what a library was given.
inline constexpr int64_t LibraryOnly = 1;
/// For a Store: it is part of a copy of bytes, which may run on from the first
/// field of an object into the others.
inline constexpr int64_t Bytewise = 1;

/// Whether a Cast makes objects of raw storage, and what that held.
enum class RawStorage : uint8_t {
  MakesNothing,
  Indeterminate, ///< Nothing that may be read.
  Allocated,     ///< Perhaps integers that were written there as bytes.
  Buffer,        ///< Perhaps pointers too.
  CopiedBuffer, ///< The same; but there is no object unless bytes were written.
};

enum InstrFlag : uint8_t {
  /// Opaque: an input of the program, free to take any value of its type.
  IsInput = 1,
  /// Opaque: it may throw, or gives, an exception of a library's class.
  /// Unseen: it may throw anything. Cast: the library throws if it fails.
  MayThrow = 2,
  /// FieldAddress, Member, Unseen: the result points to `const`.
  ReadOnly = 4,
  /// Alloc: a temporary or local variable, not the heap.
  OnStack = 8,
  /// Call, Send: it may happen or not, like the last release of a shared
  /// object.
  Perhaps = 16,
  /// Opaque, Copy: an explicit type says that the result is a Type.Class. The
  /// Opaque's string is the first note of a witness that starts there.
  Promised = 32,
  /// With Promised: it is not of a subclass.
  Exact = 64,
  /// Opaque: a boolean that is true too seldom for that to witness a fault, as
  /// when memory runs out.
  Seldom = 128,
};

struct Instr {
  Opcode Op = Opcode::Opaque;
  uint8_t Flags = 0;
  ValueType Type;
  RegId Dest;
  uint32_t Ref = StringId::None;
  int64_t Imm = 0;
  llvm::SmallVector<RegId, 2> Args;
  Location Loc;

  RegId arg(size_t I) const { return I < Args.size() ? Args[I] : RegId(); }
  ClassId classRef() const { return ClassId(Ref); }
  FieldId field() const { return FieldId(Ref); }
  FunctionId function() const { return FunctionId(Ref); }
  SelectorId selector() const { return SelectorId(Ref); }
  SiteId site() const { return SiteId(Ref); }
  StringId string() const { return StringId(Ref); }
};

/// The table that an opcode's Ref indexes.
enum class RefKind : uint8_t {
  None,
  String,
  Class,
  Field,
  Function,
  Selector,
  Site
};
RefKind refKind(Opcode Op);

enum class ExitKind : uint8_t {
  Jump,   ///< To Targets[0].
  Branch, ///< To Targets[0] if Value is not zero or null, else to Targets[1].
  Switch, ///< To Targets[I] if Value is in Cases[I], else to the last target.
  Return, ///< Value, if any.
  Throw,  ///< Value; with none, the exception in flight.
  Halt,   ///< The program ends, or control never gets here.
};

struct Exit {
  ExitKind Kind = ExitKind::Halt;
  RegId Value;
  llvm::SmallVector<BlockId, 2> Targets;
  /// Closed intervals.
  llvm::SmallVector<std::pair<int64_t, int64_t>, 0> Cases;
  Location Loc;
  /// Where each of Cases is written, if that is known.
  llvm::SmallVector<Location, 0> Labels;
};

struct Block {
  std::vector<Instr> Instrs;
  Exit End;
  /// Where an exception raised in this block goes; with none, to the caller.
  BlockId Handler;
};

} // namespace fjcheck

#endif // FJCHECK_CORE_INSTR_H
