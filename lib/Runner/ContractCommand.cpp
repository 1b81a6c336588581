//===- ContractCommand.cpp - fjcheck contract -----------------------------===//

#include "Runner/ContractCommand.h"
#include "Contracts/Check/Compare.h"
#include "Contracts/Export/Export.h"
#include "Core/Binary/Binary.h"
#include "Driver/Pipeline.h"
#include "Link/Object/Files.h"
#include "Runner/Session.h"
#include "Transforms/CastHelpers.h"
#include "Transforms/StalePointers.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace fjcheck {

static bool startsAs(StringRef Path, function_ref<bool(StringRef)> Matches) {
  auto Buffer = MemoryBuffer::getFile(Path);
  return Buffer && Matches((*Buffer)->getBuffer());
}

static bool isCompiled(StringRef Path) {
  return startsAs(Path, [](StringRef Bytes) {
    return isUnit(Bytes) || Bytes.starts_with("\177ELF") ||
           is_contained({file_magic::archive, file_magic::bitcode},
                        identify_magic(Bytes));
  });
}

/// The contract of sources, of the database if there are none, or of objects.
static Expected<Contract> contractOf(ArrayRef<std::string> Files,
                                     const CommandLine &Line,
                                     const Options &O) {
  bool IsCompiled = any_of(Files, isCompiled);
  Configuration Config(Line.Settings, Runner);
  Expected<Commands> Inputs =
      IsCompiled ? Commands() : findCommands(Files, Line.Flags, O, Config);
  if (!Inputs)
    return Inputs.takeError();
  if (!IsCompiled && Inputs->Compile.empty() && Inputs->Failed.empty())
    return createStringError("there is no C++ file to make a contract of");
  Session Run(O, Line.Settings, std::move(*Inputs));
  std::vector<StoredUnit> Units = Run.lowerAll();
  if (Run.hasFailed())
    return createStringError("a contract needs all of its files");

  std::vector<LinkedProgram> Programs;
  auto Keep = [&](LinkedProgram Linked) {
    Programs.push_back(std::move(Linked));
  };
  if (Error E = IsCompiled ? linkFiles(Files, Run.linkOptions(), Keep)
                           : linkDatabase(Units, {}, Run.linkOptions(), Keep))
    return std::move(E);
  if (Programs.size() != 1)
    return createStringError("the inputs make " + Twine(Programs.size()) +
                             " programs; name the files of one");
  for (const LinkRemark &Remark : Programs.front().Remarks)
    errs() << "fjcheck: note: " << Remark.Text << '\n';
  withdrawStaleComparisons(Programs.front().Code);
  listHelperCalls(Programs.front().Code, /*IsWholeProgram=*/false);
  return inferContract(Programs.front().Code, O.Infer);
}

static Expected<Contract> readOrInfer(const std::string &Path,
                                      const CommandLine &Line,
                                      const Options &O) {
  if (StringRef(Path).ends_with(".fjci") ||
      startsAs(Path, [](StringRef Text) { return Text.starts_with("fjci "); }))
    return readContract(Path);
  return contractOf(Path, Line, O);
}

static Expected<Agreement> check(const CommandLine &Line, const Options &O) {
  if (Line.Files.size() != 2)
    return createStringError("'contract --check' takes a client and a library");
  Contract Client, Library;
  if (Error E = readOrInfer(Line.Files[0], Line, O).moveInto(Client))
    return std::move(E);
  if (Error E = readOrInfer(Line.Files[1], Line, O).moveInto(Library))
    return std::move(E);
  ContractAnswer Answer = compareContracts(Client, Library);
  outs() << nameOf(Answer.Result) << '\n';
  for (StringRef Reason : Answer.Reasons)
    outs() << "  " << Reason << '\n';
  return Answer.Result;
}

Expected<Agreement> runContractCommand(const CommandLine &Line,
                                       const Options &O) {
  if (O.CheckContract)
    return check(Line, O);
  if (Error E = checkFiles(O))
    return std::move(E);
  Expected<Contract> Inferred = contractOf(Line.Files, Line, O);
  if (!Inferred)
    return Inferred.takeError();
  Inferred->Path = O.Output;
  auto Write = [&](raw_ostream &OS) { writeContract(*Inferred, OS); };
  if (O.Output.empty())
    Write(outs());
  else if (Error E = writeFile(O.Output, Write))
    return std::move(E);
  return Agreement::Accepted;
}

} // namespace fjcheck
