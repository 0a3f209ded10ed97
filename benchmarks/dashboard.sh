#!/bin/bash
# TCP at full speed with and without the dashboard open in Chromium, which runs on the same cores.
source ./common
../scripts/install-packages chromium iperf3 iproute2 jq

a=fwbench$$a b=fwbench$$b
for namespace in $a $b; do make_namespace "$namespace"; done
start_fadewire link "tap:air@$a,address=192.0.2.1/24" "tap:air@$b,address=192.0.2.2/24" --web 0
page=$(awk '/^dashboard/ { print $2 }' "$scratch/log")

# The browser stays open, and is only held still, so that its start is no part of any round.
setsid chromium --headless --no-sandbox --disable-gpu --disable-background-networking --remote-debugging-port=0 \
    --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --user-data-dir="$scratch/browser" "$page" \
    >/dev/null 2>&1 &
browser=$!
sleep 10

for _ in $(seq "$rounds"); do
    kill -STOP -- -$browser
    record closed "$(tcp_gbit $a $b)"
    kill -CONT -- -$browser
    sleep 1
    record open "$(tcp_gbit $a $b)"
done

echo "TCP through a link, by whether its dashboard is open"
show closed "closed, Gbit/s"
show open "open, Gbit/s"
ratio open closed "open over closed"
