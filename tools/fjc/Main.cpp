//===- Main.cpp - The FJ¢ calculus from the command line ------------------===//

#include "Commands.h"
#include "Options.h"
#include "Support/Debug.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/PrettyStackTrace.h"

using namespace llvm;
using namespace fjcheck;

namespace fjc {

Status announce(const fj::Decision &D) {
  static constexpr std::pair<StringLiteral, Status> Outcomes[] = {
      {"yes", Status::Yes},
      {"no", Status::No},
      {"undecided", Status::Undecided}};
  auto [Word, Code] = Outcomes[static_cast<size_t>(D.Result)];
  outs() << Word << (D.Reason.empty() ? "" : ": ") << D.Reason << '\n';
  return Code;
}

static Status usageError(const Twine &Message) {
  reportError(Message + "; see 'fjc --help'");
  return Status::BadInput;
}

static System chosenSystem() {
  if (options::TypeSystem != System::Default)
    return options::TypeSystem;
  return options::Infer ? System::Engine : System::Intersection;
}

static Status type(Input &In) {
  System Chosen = chosenSystem();
  if (Chosen != System::Intersection &&
      (options::Derivation || options::Require != Requirement::None))
    return usageError("--derivation and --require need --system=intersection");
  if (Chosen != System::Guarded && options::Intersections)
    return usageError("--intersections needs --system=guarded");
  switch (Chosen) {
  case System::Engine:
    return typeByEngine(In);
  case System::Simple:
  case System::PTS:
    return typeSimply(In);
  case System::Nominal:
    return typeNominally(In);
  case System::Guarded:
    return typeGuardedly(In);
  default:
    return typeByIntersections(In);
  }
}

static Status runOnFile(StringRef Path) {
  std::optional<Source> File = Source::read(Path);
  if (!File)
    return Status::BadInput;
  bool AddsToFile = options::Expression.getNumOccurrences() ||
                    options::Env.getNumOccurrences() ||
                    options::Type.getNumOccurrences();
  if (Input::isExtended(*File) && options::Infer &&
      chosenSystem() == System::Engine && !AddsToFile)
    return typeExtended(*File);
  Input In;
  if (!In.load(std::move(*File)))
    return Status::BadInput;
  if (options::Run)
    return run(In);
  return options::Approx ? approx(In) : type(In);
}

static Status dispatch() {
  ArrayRef<std::string> Operands = options::Operands;
  if (cl::SubCommand::getTopLevel())
    return usageError("expected run, approx, check, infer, subtype or lambda");
  if (options::Depth > fj::MaxNesting)
    return usageError("--depth may be at most " + Twine(fj::MaxNesting));
  if (options::Subtype)
    return Operands.size() == 2 ? subtype(Operands[0], Operands[1])
                                : usageError("expected two types");
  if (Operands.size() != 1)
    return usageError(options::Lambda ? "expected one term"
                                      : "expected one file");
  return options::Lambda ? lambda(Operands[0]) : runOnFile(Operands[0]);
}

} // namespace fjc

int main(int Argc, char **Argv) {
  InitLLVM Init(Argc, Argv);
  fjcheck::enableTraces();
  setBugReportMsg(
      "fjc has crashed: please report this to the fjcheck project.\n");
  cl::HideUnrelatedOptions(fjc::options::Category);
  cl::SetVersionPrinter(
      [](raw_ostream &OS) { OS << "fjc " FJCHECK_VERSION "\n"; });
  fjc::Status Result = fjc::Status::BadInput;
  if (cl::ParseCommandLineOptions(
          Argc, Argv,
          "the FJ¢ calculus and its type systems\n\nExit status: 0 yes, 1 no, "
          "2 bad input, 3 undecided.\n",
          &errs()))
    fj::runOnLargeStack([&] { Result = fjc::dispatch(); });
  return static_cast<int>(Result);
}
