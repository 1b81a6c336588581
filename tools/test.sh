#!/usr/bin/env bash
# Sets up and builds fjcheck, then runs all the tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/tools/setup.sh" tests
cmake --build "$root/build" --target check
