#!/usr/bin/env bash
# As root: installs the .deb in dist, self-tests it as a user with no home, sees its window, and removes it.
# Give it the .deb of the last release to install over that. Needs xvfb and xdotool.
set -euo pipefail
[ -n "${DISPLAY:-}" ] || exec xvfb-run -a bash "$0" "$@"
older=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."

[ -z "$older" ] || apt-get install -y -qq "$older"
apt-get install -y -qq --reinstall ./dist/evplanner_*.deb
diff -r dist/evplanner /opt/evplanner
cd /
setpriv --reuid=65534 --regid=65534 --clear-groups env -i PATH=/usr/bin:/bin HOME=/nonexistent evplanner --self-test

home=$(mktemp -d)
program=$(sed -n 's/^Exec=\([^ ]*\).*/\1/p' /usr/share/applications/evplanner.desktop)
env -i PATH=/usr/bin:/bin HOME="$home" DISPLAY="$DISPLAY" XAUTHORITY="${XAUTHORITY:-}" "$program" riverside &
timeout 60 xdotool search --sync --onlyvisible --name '^riverside' > /dev/null
kill $!
wait $! || true

apt-get purge -y -qq evplanner
rm -rf "$home"
for leftover in /opt/evplanner /usr/bin/evplanner /usr/share/applications/evplanner.desktop; do
  if [ -e $leftover ] || [ -L $leftover ]; then
    echo "Failed: $leftover is still there" >&2
    exit 1
  fi
done
echo "The .deb has passed."
