#!/bin/sh
# The datagen command of a package, whose files the installer has unpacked.
# Our variables have a prefix, because setting one that the user exported would change it for datagen.
datagen_build='@BUILD@'

datagen_fail() {
  printf 'datagen: %s\n' "$1" >&2
  exit 1
}

case $0 in /*) DATAGEN_EXECUTABLE=$0 ;; *) DATAGEN_EXECUTABLE=$PWD/$0 ;; esac

# npm and pipx put a link to this file on the PATH.
datagen_self=$DATAGEN_EXECUTABLE
while [ -L "$datagen_self" ]; do
  datagen_link=$(PATH=/usr/bin:/bin:$PATH && readlink "$datagen_self") || exit
  case $datagen_link in
    /*) datagen_self=$datagen_link ;;
    *) datagen_self=${datagen_self%/*}/$datagen_link ;;
  esac
done
datagen_folder=${datagen_self%/*}/@FOLDER@
[ -x "$datagen_folder/datagen" ] || datagen_fail "there is no program in $datagen_folder
  install a package that was built for this system"
# Deno would take `..` for a step back along the path, even after a link.
datagen_folder=$(cd -P "$datagen_folder" && pwd -P) || exit

# Without a place for the cache, each start only takes longer.
datagen_cache=${DATAGEN_CACHE:-${XDG_CACHE_HOME:-${HOME:-/dev/null}/.cache}/datagen}/$datagen_build

# A write past ulimit -f is to fail, and not to end the process.
trap '' XFSZ
