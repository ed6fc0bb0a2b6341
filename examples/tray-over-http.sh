#!/bin/sh
# Opens a tray, rolls at it and fetches the proof, with curl and jq. The argument is the server's HTTP door.
set -eu
server=${1:-http://127.0.0.1:22201}

tray=$(curl -sS --fail-with-body "$server/trays" -d '{"name": "dicebot"}')
game=$(echo "$tray" | jq -r .game)
key=$(echo "$tray" | jq -r .key)

roll=$(curl -sS --fail-with-body "$server/trays/$game/rolls" \
  -H "Fairdice-Key: $key" -H "Idempotency-Key: post-1041" \
  -d '{"dice": "2d20kh1+4 # Mira, to hit"}')
printf '%s' "$roll" | jq -r '.summary, .link'

curl -sS --fail-with-body "$(echo "$tray" | jq -r .ledger)" | jq -r .header | grep '^roll'
