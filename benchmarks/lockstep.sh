#!/bin/bash
# Lockstep over a Unix socket with a lookahead of 1 ms: with ns-3, idle, and saturated beside a bare echo.
source ./common
../scripts/install-packages g++ libns3-dev make

programs=$(../bridge/cpp/ns3/build ../examples/ns3-lockstep/udp-echo.cc)
compile saturate.cc -I ../bridge/cpp/client
socket=$scratch/sim.sock

start_link() {
    start_fadewire link "sim:$socket" "sim:$socket" --clock lockstep --delay 1ms
}

# play "STATIONS..." OPTIONS...: one ns-3 process for each word.
play() {
    local stations players=()
    for stations in $1; do
        "$programs/udp-echo" --fadewire="$socket" --stations="$stations" "${@:2}" &
        players+=($!)
    done
    wait "${players[@]}"
}

# speed_of SERIES "STATIONS...": 60 simulated seconds, with a datagram and its echo every 2 ms.
speed_of() {
    start_link
    record "$1" "$(calculate "60 / $(seconds_of play "$2" --duration=60s --interval=2ms)")"
    wait
}

# The batches are what 1 Gbit/s and 0.5 Gbit/s put into a window.
sizes=("1500 83" "64 1000")

for _ in $(seq "$rounds"); do
    speed_of one ab
    speed_of two "a b"
    start_link
    record idle "$(seconds_of play "a b" --duration=1h --interval=2h)"
    wait
    for size in "${sizes[@]}"; do
        read -r bytes batch <<<"$size"
        start_link
        record "fadewire$bytes" "$("$scratch/saturate" fadewire "$socket" "$bytes" "$batch")"
        wait
        record "echo$bytes" "$("$scratch/saturate" echo "$socket" "$bytes" "$batch")"
        rm "$socket"
    done
done

echo "Lockstep with ns-3 at 1,000 frames a second, start-up included"
show one "one process, times real time"
show two "two processes, times real time"
show idle "an idle hour, s"
for size in "${sizes[@]}"; do
    read -r bytes batch <<<"$size"
    echo "Saturated lockstep, $batch frames of $bytes bytes in a window"
    show "fadewire$bytes" "Fadewire, thousand frames/s"
    show "echo$bytes" "bare echo, thousand frames/s"
    ratio "fadewire$bytes" "echo$bytes" "Fadewire over the echo"
done
