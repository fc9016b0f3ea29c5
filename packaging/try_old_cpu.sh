#!/usr/bin/env bash
# Solves two samples with the Linux bundle in dist, on an emulated CPU of 2008, and fails if it compiles anything.
# Needs qemu-user.
set -euo pipefail
bundle=$(realpath "$(dirname "$0")/../dist/evplanner")
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
ulimit -c 0

# Without these variables the launcher starts itself again, and that process leaves qemu for the real CPU.
solve_on() {
  env -i PATH=/usr/bin:/bin HOME="$home" qemu-x86_64 -cpu "$1" \
    -E _PYI_ARCHIVE_FILE="$bundle/evplanner" -E _PYI_PARENT_PROCESS_LEVEL=-1 \
    -E _PYI_LINUX_PROCESS_NAME=evplanner -E LD_LIBRARY_PATH="$bundle/evplanner-files" \
    "$bundle/evplanner" solve "$2" --iterations 1 > /dev/null
}

solve_on Nehalem riverside
solve_on Nehalem millbrook
if find "$home" -name '*.nbc' | grep -q .; then
  echo "Failed: the bundle compiled a kernel" >&2
  exit 1
fi

# numpy cannot run on this one.
if solve_on core2duo riverside 2> /dev/null; then
  echo "Failed: the CPU was not emulated" >&2
  exit 1
fi
echo "The bundle has passed on an old CPU."
