#!/usr/bin/env bash
# Remakes dashboard.png, and each view in both themes, by driving a real window on the demo.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
if [ "${1:-}" != --on-own-display ]; then
  "$here/../telltale" --version >/dev/null
  exec xvfb-run -a -s '-screen 0 1280x800x24' "$here/dashboard.sh" --on-own-display
fi

work=$(mktemp -d)
export TELLTALE_DIR=$work XDG_CONFIG_HOME=$work/config
mkdir -p "$XDG_CONFIG_HOME/telltale"
echo '{"format":1,"x":0,"y":0,"width":1280,"height":800,"commands.split":0.52}' >"$XDG_CONFIG_HOME/telltale/dashboard.json"
"$here/../telltale" demo </dev/null &
console=$!
trap 'kill $console 2>/dev/null; wait $console || :; rm -rf "$work"' EXIT
timeout 120 xdotool search --sync --onlyvisible --name shop-demo windowfocus --sync

press() {
  xdotool key "$1" sleep "${2:-2}"
}

click() {
  xdotool mousemove "$1" "$2" click 1 sleep "${3:-2}"
}

enter() {
  xdotool type --delay 20 -- "$1"
  press Return "${2:-2}"
}

# The pointer rests on an empty part of the header.
shoot() {
  for theme in dark light; do
    xdotool mousemove 600 20 sleep 1
    import -window root -strip "$here/$1-$theme.png"
    press ctrl+t 3
  done
}

press ctrl+k 4
enter "metric span shop.db.query --tags table" 10
enter "metric counter shop.cache.hit"
press ctrl+k
# Long enough for the warm-up to be a small part of the figures.
sleep 75

shoot live
cp "$here/live-dark.png" "$here/dashboard.png"

click 110 165 3
shoot names
click 45 165

press ctrl+2
shoot findings

press ctrl+3 3
click 280 101 3
shoot spans
click 185 101 3
shoot exception

press ctrl+9 3
click 150 195
shoot profile

press ctrl+0 3
shoot threads

press ctrl+4
press ctrl+f 1
enter shop.db.query.stop 3
click 300 228
shoot events

press ctrl+5
click 150 256
shoot registry

press ctrl+6
click 150 224
shoot metrics

press ctrl+7
shoot handlers

press ctrl+8
press ctrl+f 1
enter dev.telltale.demo.* 5
click 150 268 3
click 1205 148 8
press Escape 1
shoot methods

press ctrl+1
press ctrl+k
enter "tree shop.http.orders --count 1" 3
shoot commands
