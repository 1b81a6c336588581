//===- StoredReport.cpp - The report of an earlier run --------------------===//

#include "Report/StoredReport.h"
#include "Support/TextFile.h"

using namespace llvm;

namespace fjcheck {

Expected<json::Array> readStoredCasts(StringRef Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  Expected<json::Value> Report = json::parse(*Text);
  if (!Report)
    return createStringError(
        "'" + Path + "' is not valid JSON: " + toString(Report.takeError()));
  json::Object *Keys = Report->getAsObject();
  if (Keys && Keys->getInteger("version") > 1)
    return createStringError("'" + Path + "' needs a newer fjcheck");
  if (!Keys || !Keys->getArray("casts"))
    return createStringError("'" + Path + "' was not written by --report");
  json::Array *Earlier = Keys->getArray(EarlierCastsKey);
  return std::move(Earlier ? *Earlier : *Keys->getArray("casts"));
}

} // namespace fjcheck
