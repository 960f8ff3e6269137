#!/bin/sh
# datagen in one file: this script, and then the files that it unpacks once into a cache and runs.
# Our variables have a prefix, because setting one that the user exported would change it for datagen.
datagen_build='@BUILD@'
datagen_files='@FILES@' # NAME:SIZE, in the order in which they follow
datagen_start='@START@'
datagen_checksum='@CHECKSUM@'

case $0 in /*) DATAGEN_EXECUTABLE=$0 ;; *) DATAGEN_EXECUTABLE=$PWD/$0 ;; esac

# Whether the folder $1 holds this build. It runs at every start, so it uses only built-ins.
# All files are unpacked with one old date, so a later date than the stamp's means damage.
datagen_whole() {
  [ -x "$1/datagen" ] && [ -r "$1/stamp" ] && read -r datagen_stamp <"$1/stamp" &&
    [ "$datagen_stamp" = "$datagen_build" ] || return 1
  for datagen_file in $datagen_files; do
    datagen_file=$1/${datagen_file%:*}
    [ -s "$datagen_file" ] && [ ! "$datagen_file" -nt "$1/stamp" ] || return 1
  done
}

# Unpacks to the folder $1. It runs in a subshell. Each file arrives whole, by a rename, and any
# other run would bring the same bytes, so neither a race nor a kill can do harm.
datagen_unpack() {
  PATH=/usr/bin:/bin:$PATH
  umask 077
  mkdir -p "$1" && cd -P "$1" || exit
  # Where there is a lock, one run does the work for all, and clears what killed runs left.
  if command exec 9>lock && flock 9 2>/dev/null; then
    datagen_whole . && exit
    rm -rf unpack.*
  else
    find . -name 'unpack.*' -prune -mmin +60 -exec rm -rf {} + 2>/dev/null
  fi
  work=$(mktemp -d "$PWD/unpack.XXXXXX") && cd "$work" || exit
  trap 'rm -rf "$work"' EXIT
  trap 'exit 1' HUP INT TERM
  : >datagen && chmod +x datagen && [ -x datagen ] || {
    echo "programs cannot be run from $1"
    exit 1
  }
  at=$datagen_start names=
  for file in $datagen_files; do
    tail -c "+$((at + 1))" "$DATAGEN_EXECUTABLE" 2>/dev/null | head -c "${file#*:}" >"${file%:*}" ||
      exit
    at=$((at + ${file#*:})) names="$names ${file%:*}"
  done
  [ "$(cat $names | cksum)" = "$datagen_checksum" ] || {
    echo "$DATAGEN_EXECUTABLE is damaged: copy or install it again"
    exit 3
  }
  echo "$datagen_build" >stamp && touch -t 200101010000 stamp $names && mv -f $names stamp ..
}

# Makes sure of this build in the cache $1, and names its folder in $datagen_folder.
datagen_use() {
  case $1 in /*) datagen_folder=$1/$datagen_build ;; *) datagen_folder=$PWD/$1/$datagen_build ;; esac
  datagen_whole "$datagen_folder" && return
  datagen_fault=$(datagen_unpack "$datagen_folder" 2>&1 </dev/null) &&
    datagen_whole "$datagen_folder" && return
  [ $? = 3 ] && datagen_fail "$datagen_fault"
  datagen_faults="$datagen_faults
  ${datagen_fault:-cannot unpack to $1}"
  return 1
}

# The same below $1, which others can write to: only a folder of our own is trusted with code.
datagen_use_shared() {
  datagen_own=$1/datagen-$(PATH=/usr/bin:/bin:$PATH && id -u)
  [ -d "$datagen_own" ] || (PATH=/usr/bin:/bin:$PATH && mkdir -m 700 "$datagen_own") 2>/dev/null
  [ -O "$datagen_own" ] && [ ! -L "$datagen_own" ] && datagen_use "$datagen_own"
}

datagen_find_cache() {
  if [ -n "$DATAGEN_CACHE" ]; then
    datagen_use "$DATAGEN_CACHE"
    return
  fi
  case $XDG_CACHE_HOME in /*) datagen_use "$XDG_CACHE_HOME/datagen" && return ;; esac
  case $HOME in /*) [ -d "$HOME" ] && datagen_use "$HOME/.cache/datagen" && return ;; esac
  datagen_use_shared "${TMPDIR:-/tmp}" || datagen_use_shared /var/tmp
}

datagen_fail() {
  printf 'datagen: %s\n' "$1" >&2
  exit 1
}

# A write past ulimit -f is to fail, and not to end the process.
trap '' XFSZ

datagen_faults=
datagen_find_cache || datagen_fail "cannot unpack itself$datagen_faults
  set DATAGEN_CACHE to a folder that you can write to and run programs from"
datagen_cache=$datagen_folder
