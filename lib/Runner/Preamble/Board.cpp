//===- Board.cpp - What the processes of a batch tell each other ----------===//

#include "Runner/Preamble/Board.h"
#include <sys/mman.h>
#include <unistd.h>

using namespace llvm;

namespace fjcheck {

/// Reads or writes all \p Size bytes at \p Offset, or fails.
template <typename Fn, typename Byte>
static bool moveAll(Fn Move, int Descriptor, Byte *Data, size_t Size,
                    size_t Offset) {
  return Move(Descriptor, Data, Size, Offset) == static_cast<ssize_t>(Size);
}

Board::Board(size_t Count)
    : Count(Count), Descriptor(memfd_create("fjcheck", MFD_CLOEXEC)) {
  for (size_t File = 0; File != Count; ++File)
    set(File, {});
}

Board::~Board() {
  if (isOpen())
    close(Descriptor);
}

Board::Slot Board::get(size_t File) const {
  Slot Value;
  return moveAll(pread, Descriptor, &Value, sizeof Value, File * sizeof Value)
             ? Value
             : Slot{.TooManySteps = 0};
}

void Board::set(size_t File, Slot Value) {
  moveAll(pwrite, Descriptor, &Value, sizeof Value, File * sizeof Value);
}

bool Board::allows(size_t File, size_t Steps) const {
  return Steps < get(File).TooManySteps;
}

void Board::allow(size_t File, size_t MaxSteps) {
  set(File, {.TooManySteps = MaxSteps + 1});
}

void Board::forbid(size_t File) { set(File, {.TooManySteps = 0}); }

void Board::askForBodies(size_t File) {
  set(File, {.TooManySteps = 0, .NeedsBodies = true});
}

bool Board::isSkippingVain() const {
  size_t Done = 0, Asking = 0;
  for (size_t File = 0; File != Count; ++File) {
    Slot Own = get(File);
    Done += Own.Size != 0;
    Asking += Own.NeedsBodies;
  }
  return Asking > 1 + Done / 4;
}

bool Board::needsBodies(size_t File) const {
  return get(File).NeedsBodies || (allows(File, 0) && isSkippingVain());
}

void Board::post(size_t File, StringRef Bytes) {
  off_t End = lseek(Descriptor, 0, SEEK_END);
  if (End > 0 && moveAll(pwrite, Descriptor, Bytes.data(), Bytes.size(), End))
    set(File, {0, static_cast<size_t>(End), Bytes.size()});
}

std::vector<std::string> Board::collect() const {
  std::vector<std::string> Each(Count);
  for (size_t File = 0; File != Count; ++File) {
    Slot Posted = get(File);
    Each[File].resize(Posted.Size);
    if (!moveAll(pread, Descriptor, Each[File].data(), Posted.Size,
                 Posted.Offset))
      Each[File].clear();
  }
  return Each;
}

} // namespace fjcheck
