//===- Archive.h - Plain values to bytes and back ---------------*- C++ -*-===//
//
// For pipes and the cache, which only one build of fjcheck reads. A struct
// joins in through a function `members(Archive &, T &)`.
//
//===----------------------------------------------------------------------===//

#ifndef FJCHECK_SUPPORT_ARCHIVE_H
#define FJCHECK_SUPPORT_ARCHIVE_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include <cstring>
#include <map>
#include <string>
#include <vector>

namespace fjcheck {

/// Reads the values that it is given from \p Input if there is one, and
/// otherwise writes them.
class Archive {
public:
  /// Changes to make to what is read.
  struct Edits {
    llvm::function_ref<std::string(llvm::StringRef)> Text;
    llvm::function_ref<void(llvm::StringRef File, uint32_t &Line,
                            uint32_t &Column)>
        Place;
  };

  Archive() = default;
  explicit Archive(llvm::StringRef Input, Edits Edit = {})
      : Input(Input), Edit(Edit), IsReading(true) {}

  template <typename... Ts> void operator()(Ts &...Values) {
    (transfer(Values), ...);
  }
  /// Says that these values, which were just transferred, make a place.
  void notePlace(llvm::StringRef File, uint32_t &Line, uint32_t &Column) const {
    if (Edit.Place)
      Edit.Place(File, Line, Column);
  }
  std::string takeBytes() { return std::move(Output); }
  /// All the input was read, and no more was asked for.
  bool isExhausted() const { return !Overrun && Input.empty(); }

private:
  void transferBytes(void *Data, size_t Size) {
    if (!IsReading) {
      Output.append(static_cast<const char *>(Data), Size);
    } else if (!(Overrun |= Size > Input.size())) {
      std::memcpy(Data, Input.data(), Size);
      Input = Input.drop_front(Size);
    }
  }
  size_t transferSize(size_t Size) {
    transferBytes(&Size, sizeof Size);
    Overrun |= IsReading && Size > Input.size();
    return Overrun ? 0 : Size;
  }
  template <typename T> void transfer(T &Value) {
    if constexpr (std::is_trivially_copyable_v<T>)
      transferBytes(&Value, sizeof Value);
    else
      members(*this, Value);
  }
  void transfer(std::string &Text) {
    Text.resize(transferSize(Text.size()));
    transferBytes(Text.data(), Text.size());
    if (Edit.Text)
      Text = Edit.Text(Text);
  }
  template <typename T> void transfer(std::vector<T> &Items) {
    Items.resize(transferSize(Items.size()));
    for (T &Item : Items)
      transfer(Item);
  }
  template <typename K, typename V> void transfer(std::pair<K, V> &Pair) {
    (*this)(Pair.first, Pair.second);
  }
  template <typename K, typename V> void transfer(std::map<K, V> &Map) {
    std::vector<std::pair<K, V>> Entries(Map.begin(), Map.end());
    transfer(Entries);
    Map.insert(Entries.begin(), Entries.end());
  }

  std::string Output;
  llvm::StringRef Input;
  Edits Edit;
  bool IsReading = false, Overrun = false;
};

template <typename... Ts> std::string pack(Ts &...Values) {
  Archive Writer;
  Writer(Values...);
  return Writer.takeBytes();
}

template <typename... Ts> void unpack(llvm::StringRef Bytes, Ts &...Values) {
  Archive Reader(Bytes);
  Reader(Values...);
}

} // namespace fjcheck

#endif // FJCHECK_SUPPORT_ARCHIVE_H
