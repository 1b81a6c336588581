#!/usr/bin/env bash
# Gets a project's source from Debian and configures it, for its compilation
# database in WORK/PROJECT/_b. Nothing outside WORK changes.
set -euo pipefail

if [[ $# -ne 2 ]]; then
  echo "usage: $0 box2d|wabt|bullet|xerces-c WORK" >&2
  exit 2
fi
project=$1
work=$(realpath -m "$2")
tree=$work/$project

# Only the libraries and tools are measured, not their tests and demos.
case $project in
  box2d) switched_off=(BOX2D_BUILD_TESTBED BOX2D_BUILD_UNIT_TESTS) ;;
  wabt) switched_off=(BUILD_TESTS BUILD_LIBWASM) ;;
  bullet)
    switched_off=(BUILD_BULLET2_DEMOS BUILD_CPU_DEMOS BUILD_OPENGL3_DEMOS
      BUILD_EXTRAS BUILD_UNIT_TESTS BUILD_BULLET3)
    ;;
  xerces-c) switched_off=(network) ;;
  *)
    echo "$0: unknown project '$project'" >&2
    exit 2
    ;;
esac
settings=()
for option in "${switched_off[@]}"; do settings+=("-D$option=OFF"); done
if [[ $project == xerces-c ]]; then
  settings+=(-Dtranscoder=iconv -Dmessage-loader=inmemory)
fi

download() {
  local state=$work/apt
  mkdir -p "$state/lists/partial" "$state/sources"
  # shellcheck disable=SC2016 # apt expands these fields itself.
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' |
    grep ' main$' | sort -u >"$state/sources.list"
  cat >"$state/apt.conf" <<CONF
Dir::Etc::SourceList "$state/sources.list";
Dir::Etc::SourceParts "$state/sources";
Dir::State::Lists "$state/lists";
Dir::Cache "$state";
CONF
  cd "$state"
  apt-get -qq -c apt.conf update
  apt-get -qq -c apt.conf source --download-only "$project"
  dpkg-source --no-copy --extract "$project"_*.dsc "$tree"
}

[[ -d $tree ]] || (download)
CC=clang-19 CXX=clang++-19 cmake -S "$tree" -B "$tree/_b" -G Ninja \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${settings[@]}"
if [[ $project == wabt ]]; then
  # The database lists sources that the build generates.
  ninja -C "$tree/_b" -t targets all | sed -n 's/^\(wasm2c_[a-z_]*\.cc\):.*/\1/p' |
    xargs ninja -C "$tree/_b"
fi
