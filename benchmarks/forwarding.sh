#!/bin/bash
# TCP and 64-byte frames through Fadewire and through each peer; and Fadewire's start, memory and idle CPU.
source ./peers

peers=(floor ours wirefilter ns3)
if has_netem; then peers+=(netem); fi
declare -A names=([floor]="the C floor" [ours]=Fadewire [wirefilter]=wirefilter [ns3]=ns-3 [netem]=netem)

thousand_frames() {
    probe 64 1
    local before
    before=$(arrived_frames)
    probe 64 2
    calculate "($(arrived_frames) - $before) / 2000"
}

for _ in $(seq "$rounds"); do
    for peer in "${peers[@]}"; do
        start "$peer"
        record "tcp-$peer" "$(tcp_gbit $a $b)"
        record "small-$peer" "$(thousand_frames)"
        if [ "$peer" = ours ]; then
            record ready "$ready_seconds"
            record resident "$(peak_megabytes)"
            sleep 2
            before=$(cpu_nanos)
            sleep 3
            record idle "$(calculate "($(cpu_nanos) - $before) / 3e7")"
        fi
        stop
    done
done

# compare SERIES TITLE
compare() {
    echo "$2"
    for peer in "${peers[@]}"; do show "$1-$peer" "${names[$peer]}"; done
    for peer in "${peers[@]}"; do
        if [ "$peer" != ours ]; then ratio "$1-ours" "$1-$peer" "Fadewire over ${names[$peer]}"; fi
    done
}

compare tcp "TCP through a link with rare errors, Gbit/s"
compare small "64-byte frames, thousands a second"
echo "Fadewire itself"
show ready "start to ready, s"
show resident "peak resident memory, MB"
show idle "CPU when idle, % of a core"
