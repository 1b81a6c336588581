//===- Options.cpp - The command line of fjc ------------------------------===//

#include "Options.h"

using namespace llvm;

namespace fjc::options {

using cl::cat, cl::desc, cl::sub, cl::value_desc;

cl::OptionCategory Category("fjc options");

cl::SubCommand Run("run", "Reduce the expression of FILE to its normal form");
cl::SubCommand Approx("approx",
                      "List the approximants of the expression of FILE");
cl::SubCommand Check("check",
                     "Decide whether the expression of FILE has a type");
cl::SubCommand Infer("infer", "Infer the types of the expression of FILE");
cl::SubCommand Subtype("subtype",
                       "Decide whether the type T is a subtype of U");
cl::SubCommand Lambda("lambda", "Infer a guarded type for a lambda TERM");

static cl::SubCommandGroup OnFile{&Run, &Approx, &Check, &Infer};
static cl::SubCommandGroup OnAny{&Run,   &Approx,  &Check,
                                 &Infer, &Subtype, &Lambda};

cl::list<std::string> Operands(cl::Positional,
                               desc("<FILE.fj> | <T> <U> | <TERM>"), sub(OnAny),
                               cat(Category));
cl::opt<std::string> Expression("e",
                                desc("Use this expression, not the file's"),
                                value_desc("EXPR"), sub(OnFile), cat(Category));
cl::opt<std::string> Type("type", desc("The type to check; by default, any"),
                          value_desc("T"), sub(Check), sub(Infer), sub(Lambda),
                          cat(Category));
cl::opt<std::string> Env("env", desc("The types of free variables"),
                         value_desc("x: T, ..."), sub(OnFile), cat(Category));
cl::opt<std::string> Classes("classes",
                             desc("Take the class hierarchy from this file"),
                             value_desc("FILE.fj"), sub(Subtype),
                             cat(Category));

cl::opt<System> TypeSystem(
    "system", desc("The type system"), cl::init(System::Default), sub(Check),
    sub(Infer), cat(Category),
    cl::values(clEnumValN(System::Engine, "engine",
                          "fjcheck's engine (the default of infer)"),
               clEnumValN(System::Intersection, "intersection",
                          "Intersection types (the default of check)"),
               clEnumValN(System::Simple, "simple",
                          "Simple types, with recursive classes cut short"),
               clEnumValN(System::PTS, "pts",
                          "Simple types, undecided on recursive classes"),
               clEnumValN(System::Nominal, "nominal", "Featherweight Java"),
               clEnumValN(System::Guarded, "guarded",
                          "Guarded recursive types")));
cl::opt<Requirement> Require(
    "require", desc("Accept only such a derivation"), sub(Check), cat(Category),
    cl::values(clEnumValN(Requirement::Strong, "strong",
                          "It never uses rule omega"),
               clEnumValN(Requirement::OmegaSafe, "omega-safe",
                          "It uses rule omega only on whole arguments")));

cl::opt<uint64_t> Fuel("fuel",
                       desc("Give up after this many steps (default 1000000)"),
                       value_desc("N"), cl::init(1000000), sub(OnAny),
                       cat(Category));
cl::opt<unsigned>
    Depth("depth",
          desc("Levels of objects to show (default: approx 5, infer 64)"),
          value_desc("N"), sub(Approx), sub(Infer), cat(Category));

cl::opt<bool> Trace("trace", desc("Print the term after each step"), sub(Run),
                    cat(Category));
cl::opt<bool> Eager("eager", desc("Reduce operands first, as C++ does"),
                    sub(Run), cat(Category));
cl::opt<bool>
    Derivation("derivation",
               desc("Print the derivation, its strength and its rank"),
               sub(Check), cat(Category));
cl::opt<bool> Intersections("intersections",
                            desc("Add intersections to the guarded system"),
                            sub(Check), cat(Category));
cl::opt<bool> Verdicts("verdicts",
                       desc("List the engine's verdict on each cast"),
                       sub(Infer), cat(Category));
cl::opt<bool> Instantiate("instantiate",
                          desc("Let the variables of T be instantiated first"),
                          sub(Subtype), cat(Category));
cl::opt<bool> Insertions("insertions", desc("Show the insertion variables"),
                         sub(Lambda), cat(Category));
cl::opt<bool> NoRepair("no-repair",
                       desc("Fail where a delayed variable meets an arrow"),
                       sub(Lambda), cat(Category));

} // namespace fjc::options
