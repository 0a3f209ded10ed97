#!/bin/bash
# What ten times the frames, links or delay cost; and what a forwarded frame allocates.
source ./peers

# cost SERIES PER_SECOND OPTIONS...: CPU time and memory for frames of 1500 bytes, after a warm-up.
cost() {
    start ours "${@:3}"
    probe 1500 2 "$2" >/dev/null
    local before
    before=$(cpu_nanos)
    probe 1500 3 "$2" >/dev/null
    record "$1-time" $(($(cpu_nanos) - before))
    record "$1-memory" "$(peak_megabytes)"
    stop
}

# links COUNT: a TCP flow of 1 Mbit/s on each.
links() {
    write_links "$1" 1 $a $b
    start_fadewire run "$scratch/links.yaml"
    local before
    before=$(cpu_nanos)
    "$scratch/flows" $a $b "$1" 2 >/dev/null
    record "links$1-time" $(($(cpu_nanos) - before))
    record "links$1-memory" "$(peak_megabytes)"
    stop_fadewire
}

# A collector that never frees anything shows all that was allocated.
heap_bytes() {
    jcmd "$emulator" GC.heap_info | awk '/used/ { sub(/K used.*/, ""); print $NF * 1024; exit }'
}

bytes_per_frame() {
    FADEWIRE_JAVA_OPTS="-XX:-UseSerialGC -XX:+UnlockExperimentalVMOptions -XX:+UseEpsilonGC -XX:-UseTLAB -Xmx3g -Xlog:disable" \
        start ours --delay 1ms
    probe 64 5
    local bytes frames
    bytes=$(heap_bytes) frames=$(arrived_frames)
    probe 64 5
    record allocation "$(calculate "($(heap_bytes) - $bytes) / ($(arrived_frames) - $frames)")"
    stop
}

compile flows.cc
for _ in $(seq "$rounds"); do
    cost few 800 --delay 10ms
    cost many 8000 --delay 10ms
    cost long 8000 --delay 100ms
    links 10
    links 100
    bytes_per_frame
done

for what in time memory; do
    echo "Ten times as much takes so many times the $what"
    ratio many-$what few-$what "frames"
    ratio links100-$what links10-$what "links"
    ratio long-$what many-$what "delay"
done
echo "Between two TAPs, in steady state"
show allocation "bytes allocated for each frame"
