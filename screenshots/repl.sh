#!/usr/bin/env bash
# Remakes repl-*.png from a real xterm on the demo. Needs xvfb, xterm, xdotool, imagemagick and the DejaVu fonts.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
if [ "${1:-}" != --on-own-display ]; then
  "$here/../telltale" --version >/dev/null
  exec xvfb-run -a -s '-screen 0 1600x1200x24' "$here/repl.sh" --on-own-display
fi

work=$(mktemp -d)
export TELLTALE_DIR=$work XDG_STATE_HOME=$work LC_ALL=C.UTF-8
unset NO_COLOR
palette=(1b1f27 f47067 57c27a e3b341 539bf5 b083f0 56c8d8 d5dbe5)
colours=()
for i in "${!palette[@]}"; do
  colours+=(-xrm "*color$i: #${palette[i]}" -xrm "*color$((i + 8)): #${palette[i]}")
done
colours+=(-xrm '*color15: #ffffff')

# With no display, the demo runs until its input closes, which is when this script ends.
exec 3> >(exec env -u DISPLAY -u WAYLAND_DISPLAY "$here/../telltale" demo >/dev/null 2>&1)
demo=$!
terminal=
trap 'kill $terminal 2>/dev/null || :; exec 3>&-; wait $demo; rm -rf "$work"' EXIT
for _ in $(seq 120); do
  if compgen -G "$work/*.sock" >/dev/null; then break; fi
  sleep 1
done
compgen -G "$work/*.sock" >/dev/null || { echo "The demo did not start." >&2 && exit 1; }
# The shop warms up before it is watched, and is then watched long enough to have figures.
sleep 15
xterm -u8 -fa 'DejaVu Sans Mono' -fs 12 -geometry 96x32+0+0 -b 16 -bw 0 -bg '#1b1f27' -fg '#d5dbe5' "${colours[@]}" \
  -e "$here/../telltale" 3>&- &
terminal=$!
window=$(xdotool search --sync --pid $terminal | tail -n 1)
xdotool mousemove 700 20
sleep 25

enter() {
  xdotool type --delay 15 -- "$1"
  xdotool key Return
  sleep "${2:-2}"
}

shoot() {
  import -window "$window" -strip "$here/repl-$1.png"
}

enter handlers
enter 'tail shop.db.query --where table = orders --count 2'
xdotool type t
xdotool key Tab
sleep 1
shoot welcome
xdotool key ctrl+u ctrl+l
enter doctor 3
shoot doctor
enter top
shoot top
xdotool key q
sleep 1
xdotool key ctrl+l
enter 'tree shop.http.orders --count 1'
enter 'tree shop.payment.charge --slowest'
shoot tree
xdotool key ctrl+l
enter flame
shoot flame
enter exit
