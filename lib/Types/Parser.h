//===- Parser.h - Reads the type language -----------------------*- C++ -*-===//

#ifndef FJCHECK_TYPES_PARSER_H
#define FJCHECK_TYPES_PARSER_H

#include "Support/SyntaxError.h"
#include "Types/Type.h"
#include <vector>

namespace fjcheck {

/// Types that nest deeper are refused.
constexpr unsigned MaxTypeNesting = 1000;

/// A class as it is named in a text, at the bytes [Begin, End), less any `+`.
struct ClassMention {
  TypeRef Named; ///< A Class or a Subclass.
  size_t Begin, End;
};

/// Parses all of \p Text as a closed type, or fails with a SyntaxError. Class
/// names are not looked up; \p Mentions lets the caller do that.
llvm::Expected<TypeRef>
parseType(TypeContext &Types, llvm::StringRef Text,
          std::vector<ClassMention> *Mentions = nullptr);

/// Parses the longest type that starts at \p Offset, and moves \p Offset past
/// it and any spaces. Offsets count from the start of \p Text.
llvm::Expected<TypeRef>
parseTypeAt(TypeContext &Types, llvm::StringRef Text, size_t &Offset,
            std::vector<ClassMention> *Mentions = nullptr);

} // namespace fjcheck

#endif // FJCHECK_TYPES_PARSER_H
