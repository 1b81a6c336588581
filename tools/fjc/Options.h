//===- Options.h - The command line of fjc ----------------------*- C++ -*-===//

#ifndef FJCHECK_TOOLS_FJC_OPTIONS_H
#define FJCHECK_TOOLS_FJC_OPTIONS_H

#include "llvm/Support/CommandLine.h"

namespace fjc {

enum class System : uint8_t {
  Default,
  Engine,
  Intersection,
  Simple,
  PTS,
  Nominal,
  Guarded
};
enum class Requirement : uint8_t { None, OmegaSafe, Strong };

namespace options {

extern llvm::cl::OptionCategory Category;
extern llvm::cl::SubCommand Run, Approx, Check, Infer, Subtype, Lambda;

extern llvm::cl::list<std::string> Operands;
extern llvm::cl::opt<std::string> Expression, Type, Env, Classes;
extern llvm::cl::opt<System> TypeSystem;
extern llvm::cl::opt<Requirement> Require;
extern llvm::cl::opt<uint64_t> Fuel;
extern llvm::cl::opt<unsigned> Depth;
extern llvm::cl::opt<bool> Trace, Eager, Derivation, Intersections, Verdicts,
    Instantiate, Insertions, NoRepair;

} // namespace options
} // namespace fjc

#endif // FJCHECK_TOOLS_FJC_OPTIONS_H
