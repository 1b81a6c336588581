//===- Wording.h - Names in messages ----------------------------*- C++ -*-===//

#ifndef FJCHECK_SUPPORT_WORDING_H
#define FJCHECK_SUPPORT_WORDING_H

#include "llvm/ADT/Twine.h"
#include <string>

namespace fjcheck {

/// 'Dog'
std::string inQuotes(const llvm::Twine &Name);

/// a 'Dog', an 'Alarm'
std::string withArticle(llvm::StringRef Name);

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_WORDING_H
