#!/usr/bin/env bash
# Sets up and builds fjcheck, then runs it on the arguments, or on an example.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/tools/setup.sh" product >&2
(($#)) || set -- --whole-program "$root/docs/examples/fleet.cpp" --
exec "$root/build/bin/fjcheck" "$@"
