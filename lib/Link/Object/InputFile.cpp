//===- InputFile.cpp - What a linker's input holds ------------------------===//

#include "Link/Object/InputFile.h"
#include "Core/Binary/Binary.h"
#include "Link/Object/UnitSection.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/Archive.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace fjcheck {

static Error addUnits(Module &M, StringRef Bytes) {
  Expected<std::vector<StringRef>> Units = splitUnits(Bytes);
  if (!Units)
    return Units.takeError();
  for (StringRef Unit : *Units)
    M.Units.push_back({M.Name, Unit.str()});
  return Error::success();
}

/// A weak reference extracts nothing from an archive.
static void addSymbol(Interface &Symbols, StringRef Name, uint32_t Flags) {
  bool IsWeak = Flags & SymbolRef::SF_Weak;
  if (!(Flags & SymbolRef::SF_Global))
    return;
  if (!(Flags & SymbolRef::SF_Undefined))
    (IsWeak ? Symbols.Weak : Symbols.Strong).push_back(Name.str());
  else if (!IsWeak)
    Symbols.Needed.push_back(Name.str());
}

static Error readSymbol(Module &M, ELFSymbolRef Symbol) {
  StringRef Name;
  uint32_t Flags = 0;
  uint64_t Value = 0;
  if (Error E = Symbol.getName().moveInto(Name))
    return E;
  if (Error E = Symbol.getFlags().moveInto(Flags))
    return E;
  if (Error E = Symbol.getValue().moveInto(Value))
    return E;
  addSymbol(M.Symbols, Name, Flags);
  if (Symbol.getELFType() == ELF::STT_FILE)
    M.Sources.push_back(Name.str());
  else if (Name.consume_front("_GLOBAL__sub_I_"))
    M.Initializers.push_back(Name.str());
  else if (Flags & SymbolRef::SF_Global && !(Flags & SymbolRef::SF_Undefined) &&
           Symbol.getELFType() == ELF::STT_FUNC)
    M.Functions.push_back({Name.str(), Value, !(Flags & SymbolRef::SF_Weak)});
  return Error::success();
}

template <typename ELFT>
static Error readDynamic(Module &M, const ELFObjectFile<ELFT> &Object) {
  for (ELFSymbolRef Symbol : Object.getDynamicSymbolIterators()) {
    StringRef Name;
    uint32_t Flags = 0;
    if (Error E = joinErrors(Symbol.getName().moveInto(Name),
                             Symbol.getFlags().moveInto(Flags)))
      return E;
    (Flags & SymbolRef::SF_Undefined ? M.Imports : M.Exports)
        .push_back(Name.str());
  }
  const ELFFile<ELFT> &File = Object.getELFFile();
  typename ELFT::ShdrRange Sections;
  if (Error E = File.sections().moveInto(Sections))
    return E;
  for (const typename ELFT::Shdr &Section : Sections) {
    if (is_contained<uint32_t>(
            {ELF::SHT_PREINIT_ARRAY, ELF::SHT_INIT_ARRAY, ELF::SHT_FINI_ARRAY},
            Section.sh_type))
      M.LoaderCalls += Section.sh_size / Object.getBytesInAddress();
    if (Section.sh_type != ELF::SHT_DYNAMIC)
      continue;
    StringRef Strings;
    typename ELFT::DynRange Entries;
    if (Error E = joinErrors(File.getLinkAsStrtab(Section).moveInto(Strings),
                             File.dynamicEntries().moveInto(Entries)))
      return E;
    for (const typename ELFT::Dyn &Entry : Entries) {
      auto Text = [&] {
        return Strings.substr(Entry.getVal()).split('\0').first.str();
      };
      if (Entry.getTag() == ELF::DT_NEEDED)
        M.Libraries.push_back(Text());
      else if (Entry.getTag() == ELF::DT_SONAME)
        M.SoName = Text();
    }
  }
  return Error::success();
}

static Error readDynamic(Module &M, const ELFObjectFileBase &Object) {
  if (const auto *Typed = dyn_cast<ELF32LEObjectFile>(&Object))
    return readDynamic(M, *Typed);
  if (const auto *Typed = dyn_cast<ELF32BEObjectFile>(&Object))
    return readDynamic(M, *Typed);
  if (const auto *Typed = dyn_cast<ELF64LEObjectFile>(&Object))
    return readDynamic(M, *Typed);
  return readDynamic(M, cast<ELF64BEObjectFile>(Object));
}

static Error readELF(Module &M, MemoryBufferRef Buffer) {
  std::unique_ptr<ObjectFile> File;
  if (Error E = ObjectFile::createELFObjectFile(Buffer).moveInto(File))
    return E;
  const auto &Object = cast<ELFObjectFileBase>(*File);
  if (!Object.isRelocatableObject())
    M.What = Object.getEType() == ELF::ET_EXEC ? Module::Executable
                                               : Module::SharedLibrary;
  for (const SectionRef &Section : Object.sections()) {
    StringRef Name, Bytes;
    if (Error E = Section.getName().moveInto(Name))
      return E;
    // A position-independent executable differs from a library only by this.
    if (Name == ".interp" && M.What == Module::SharedLibrary)
      M.What = Module::Executable;
    if (Name != UnitSection)
      continue;
    if (Error E = Section.getContents().moveInto(Bytes))
      return E;
    if (Error E = addUnits(M, Bytes))
      return E;
  }
  for (ELFSymbolRef Symbol : Object.symbols().empty()
                                 ? Object.getDynamicSymbolIterators()
                                 : Object.symbols())
    if (Error E = readSymbol(M, Symbol))
      return E;
  return M.What == Module::Object ? Error::success() : readDynamic(M, Object);
}

static Error readBitcode(Module &M, MemoryBufferRef Buffer) {
  LLVMContext Context;
  std::vector<BitcodeModule> Parts;
  if (Error E = getBitcodeModuleList(Buffer).moveInto(Parts))
    return E;
  for (BitcodeModule &Part : Parts) {
    std::unique_ptr<llvm::Module> Code;
    if (Error E = Part.getLazyModule(Context, /*ShouldLazyLoadMetadata=*/true,
                                     /*IsImporting=*/false)
                      .moveInto(Code))
      return E;
    Expected<std::string> Bytes = embeddedBytes(Code->getModuleInlineAsm());
    if (Error E = Bytes ? addUnits(M, *Bytes) : Bytes.takeError())
      return E;
    for (const GlobalValue &Value : Code->global_values()) {
      uint32_t Flags = Value.hasLocalLinkage() ? 0 : SymbolRef::SF_Global;
      Flags |= Value.isDeclarationForLinker() ? SymbolRef::SF_Undefined : 0;
      Flags |= Value.isWeakForLinker() ? SymbolRef::SF_Weak : 0;
      addSymbol(M.Symbols, Value.getName(), Flags);
    }
  }
  return Error::success();
}

static Error readBareUnits(Module &M, StringRef Bytes) {
  if (Error E = addUnits(M, Bytes))
    return E;
  for (const StoredUnit &Stored : M.Units) {
    Expected<Program> Unit = readUnit(Stored.Bytes);
    if (!Unit)
      return Unit.takeError();
    Interface Names = interfaceOf(*Unit);
    append_range(M.Symbols.Strong, Names.Strong);
    append_range(M.Symbols.Weak, Names.Weak);
    append_range(M.Symbols.Needed, Names.Needed);
  }
  return Error::success();
}

static Error readContents(Module &M, MemoryBufferRef Buffer) {
  StringRef Bytes = Buffer.getBuffer();
  if (isUnit(Bytes))
    return readBareUnits(M, Bytes);
  if (Bytes.starts_with(ELF::ElfMagic))
    return readELF(M, Buffer);
  if (identify_magic(Bytes) == file_magic::bitcode)
    return readBitcode(M, Buffer);
  return createStringError(
      Bytes.empty() ? "the file is empty"
                    : "not an ELF object, archive, shared library or "
                      "executable, nor LLVM bitcode");
}

static Error readModule(InputFile &File, const Twine &Name, StringRef Bytes) {
  // An archive does not align its members as the ELF reader needs.
  std::unique_ptr<MemoryBuffer> Aligned = MemoryBuffer::getMemBufferCopy(Bytes);
  Module &M = File.Modules.emplace_back(Module{.Name = Name.str()});
  if (Error E = readContents(M, *Aligned))
    return createFileError(Name, std::move(E));
  return Error::success();
}

using Member = std::pair<StringRef, StringRef>;

static Expected<std::vector<Member>> membersOf(const Archive &Library) {
  std::vector<Member> Members;
  Error Broken = Error::success();
  for (const Archive::Child &Child : Library.children(Broken)) {
    auto &[Name, Bytes] = Members.emplace_back();
    if (Error E = joinErrors(Child.getName().moveInto(Name),
                             Child.getBuffer().moveInto(Bytes)))
      return joinErrors(std::move(E), std::move(Broken));
  }
  if (Broken)
    return Broken;
  return Members;
}

Expected<InputFile> readInputFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return createFileError(Path, Buffer.getError());
  StringRef Bytes = (*Buffer)->getBuffer();
  InputFile File{.IsArchive = identify_magic(Bytes) == file_magic::archive};
  if (!File.IsArchive) {
    if (Error E = readModule(File, Path, Bytes))
      return E;
    return File;
  }
  Expected<std::unique_ptr<Archive>> Library = Archive::create(**Buffer);
  Expected<std::vector<Member>> Members =
      Library ? membersOf(**Library) : Library.takeError();
  if (!Members)
    return createFileError(Path, Members.takeError());
  for (auto [Name, Contents] : *Members)
    if (Error E = readModule(File, Path + "(" + Name + ")", Contents))
      return E;
  return File;
}

} // namespace fjcheck
