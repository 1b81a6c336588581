#!/usr/bin/env bash
# Gets a project's source from Debian and configures it, for its compilation
# database in WORK/PROJECT/_b. Nothing outside WORK changes: a package that is
# missing is named, and `tools/setup.sh bench` installs them all.
set -euo pipefail

if [[ $# -ne 2 ]]; then
  echo "usage: $0 PROJECT WORK" >&2
  echo "projects: box2d wabt bullet xerces-c muparserx leveldb qpdf glslang capnproto" \
    "cppcheck taglib exiv2 llvm llvm-large" >&2
  exit 2
fi
project=$1
work=$(realpath -m "$2")
tree=$work/$project

# Tests and demos are left out where they need more packages, or a build.
switched_off=() settings=() packages=() parts=() source=$project
case $project in
  box2d) switched_off=(BOX2D_BUILD_TESTBED BOX2D_BUILD_UNIT_TESTS) ;;
  wabt) switched_off=(BUILD_TESTS BUILD_LIBWASM) ;;
  bullet)
    switched_off=(BUILD_BULLET2_DEMOS BUILD_CPU_DEMOS BUILD_OPENGL3_DEMOS
      BUILD_EXTRAS BUILD_UNIT_TESTS BUILD_BULLET3)
    ;;
  xerces-c) switched_off=(network) settings=(-Dtranscoder=iconv -Dmessage-loader=inmemory) ;;
  muparserx | glslang | cppcheck) ;;
  leveldb) switched_off=(LEVELDB_BUILD_TESTS LEVELDB_BUILD_BENCHMARKS) ;;
  qpdf) packages=(pkg-config zlib1g-dev libjpeg62-turbo-dev libssl-dev libgnutls28-dev) ;;
  capnproto) switched_off=(BUILD_TESTING) packages=(zlib1g-dev libssl-dev) ;;
  taglib) switched_off=(BUILD_TESTING) packages=(zlib1g-dev libutfcpp-dev) ;;
  exiv2) packages=(zlib1g-dev libexpat1-dev) ;;
  llvm) parts=(IR Transforms/InstCombine) ;;&
  llvm-large) parts=(IR Analysis Transforms) ;;&
  llvm | llvm-large) source=llvm-toolchain-19 tree=$work/llvm packages=(llvm-19-dev) ;;
  *)
    echo "$0: unknown project '$project'" >&2
    exit 2
    ;;
esac
for option in "${switched_off[@]}"; do settings+=("-D$option=OFF"); done

# Without one, CMake may quietly configure another program than the one measured.
for package in "${packages[@]}"; do
  if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | head -n 1) != installed ]]; then
    echo "$0: $project needs the package $package" >&2
    exit 2
  fi
done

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
  apt-get -qq -c apt.conf source --download-only "$source"
  if [[ ${#parts[@]} -eq 0 ]]; then
    dpkg-source --no-copy --extract "$source"_*.dsc "$tree"
    return
  fi
  mkdir -p "$tree.part"
  tar xf "$source"_*.orig.tar.xz -C "$tree.part" --strip-components=1 --wildcards '*/llvm/lib/*'
  mv "$tree.part" "$tree"
}

# LLVM needs no build: its installed headers have the generated ones. The few
# files that include another generated header are left out.
list_llvm() {
  local flags=(-std=c++17 -fno-rtti -fno-exceptions -DNDEBUG -I/usr/include/llvm-19
    -I/usr/include/llvm-c-19) separator='['
  while read -r file; do
    clang++-19 "${flags[@]}" -MM "$file" &>/dev/null || continue
    printf '%s{"directory": "%s", "file": "%s", "command": "clang++-19 %s -c %s"}\n' \
      "$separator" "$work/$project/_b" "$file" "${flags[*]}" "$file"
    separator=,
  done < <(find "${parts[@]/#/$tree/llvm/lib/}" -name '*.cpp' | sort)
  echo ']'
}

[[ -d $tree ]] || (download)
if [[ ${#parts[@]} -ne 0 ]]; then
  mkdir -p "$work/$project/_b"
  list_llvm >"$work/$project/_b/commands.part"
  mv "$work/$project/_b/commands.part" "$work/$project/_b/compile_commands.json"
  exit 0
fi
CC=clang-19 CXX=clang++-19 cmake -S "$tree" -B "$tree/_b" -G Ninja \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${settings[@]}"

# The database lists sources, or includes headers, that the build generates.
case $project in
  wabt) generated='wasm2c_[a-z_]*\.cc' ;;
  glslang) generated='include/glslang/[a-z_]*\.h' ;;
  *) exit 0 ;;
esac
# Only their own commands are run, since ninja would first build all of glslang.
cd "$tree/_b"
ninja -t targets all | sed -n "s|^\($generated\):.*|\1|p" | xargs -r ninja -t commands -s | sh -e
