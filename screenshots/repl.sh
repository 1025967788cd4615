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
  -e env "LAUNCHER=$here/../telltale" script -qfc '"$LAUNCHER"' "$work/screen" 3>&- &
terminal=$!
window=$(xdotool search --sync --pid $terminal | tail -n 1)
xdotool mousemove 700 20
seen=0

# Waits until the terminal has been sent this text since the last wait, and has had a moment to draw it.
expect() {
  for _ in $(seq 240); do
    if grep -aqF -- "$1" <(tail -c "+$((seen + 1))" "$work/screen" 2>/dev/null); then
      sleep 1.5
      seen=$(wc -c <"$work/screen")
      return
    fi
    sleep 0.5
  done
  echo "The REPL never printed: $1" >&2
  exit 1
}

enter() {
  xdotool type --delay 15 -- "$1"
  xdotool key Return
  expect "$2"
}

shoot() {
  import -window "$window" -strip "$here/repl-$1.png"
}

expect 'Tab completes'
sleep 25
enter handlers 'puts it back'
enter 'tail shop.db.query --where table = orders --count 2' 'sql='
xdotool key t Tab
expect 'tree of spans'
shoot welcome
xdotool key ctrl+u ctrl+l
enter doctor ' events over '
shoot doctor
enter top '[total]'
shoot top
xdotool key q
expect 'slow tail'
xdotool key ctrl+l
enter 'tree shop.http.orders --count 1' 'sql='
enter 'tree shop.payment.charge --slowest' 'cents='
shoot tree
xdotool key ctrl+l
enter flame SHARE
shoot flame
xdotool key ctrl+d
wait $terminal || :
