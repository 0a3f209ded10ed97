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

# By the threads that serve links.
allocated_bytes() {
    jcmd "$emulator" Thread.print -e | grep '^"fadewire-link' | grep -oP 'allocated=\K\w+' | tr -d B | numfmt --from=iec |
        awk '{ sum += $1 } END { printf "%.0f", sum }'
}

# allocation SERIES BYTES PER_SECOND OPTIONS...: for each frame of the third stretch, by when the pools have grown.
allocation() {
    start ours "${@:4}"
    local bytes frames
    for _ in 1 2 3; do
        bytes=$(allocated_bytes) frames=$(arrived_frames)
        probe "$2" 3 "$3" >/dev/null
    done
    record "$1" "$(calculate "($(allocated_bytes) - $bytes) / ($(arrived_frames) - $frames)")"
    stop
}

compile flows.cc
for _ in $(seq "$rounds"); do
    cost few 800 --delay 10ms
    cost many 8000 --delay 10ms
    cost long 8000 --delay 100ms
    links 10
    links 100
    allocation plain 64 20000 --delay 1ms
    allocation captured 64 20000 --delay 1ms --capture /dev/null
    allocation shared 64 4000 --mac dcf
done

for what in time memory; do
    echo "Ten times as much takes so many times the $what"
    ratio many-$what few-$what "frames"
    ratio links100-$what links10-$what "links"
    ratio long-$what many-$what "delay"
done
echo "Bytes allocated for each frame between two TAPs, in steady state"
show plain "a link"
show captured "with a capture"
show shared "on shared air"
