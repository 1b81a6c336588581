#!/usr/bin/env bash
# Runs the tests under sanitizers, in build-address/ or build-thread/.
set -euo pipefail
cd "$(dirname "$0")/.."

case ${1:-} in
  address) sanitizers=address,undefined ;;
  thread)
    sanitizers=thread
    # A plain Clang cannot load TSan's runtime, so these are the suites of the runner.
    export LIT_FILTER=' :: (Driver|Runner|Report|EndToEnd/Cases/Reports)/'
    ;;
  *)
    echo "usage: $0 address|thread" >&2
    exit 2
    ;;
esac
build=build-$1

tools/setup.sh tests
cmake -S . -B "$build" -G Ninja -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-O1 "-DFJCHECK_SANITIZE=$sanitizers" --log-level=WARNING
cmake --build "$build" --parallel "$(nproc)"
rm -f "$build"/sanitizer.*
status=0
cmake --build "$build" --target check || status=$?

# A test that expects a failure would pass in spite of a report.
for report in "$build"/sanitizer.*; do
  if [[ -f $report ]]; then
    cat "$report"
    status=1
  fi
done
exit "$status"
