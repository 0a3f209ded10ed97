#!/bin/bash
# How much later than its delay of 5 ms a frame arrives, beyond the C floor's own latency at the same percentile.
# Beside Fadewire runs a delay line in C, once as it is and once with as much memory as Fadewire has.
source ./peers

compile_c delay.c

start_c() {
    ip netns exec $middle "$scratch/delay" "$1" &
    link=($!)
}

declare -A loads=([first]="1500 1 1000" [idle]="64 4 100" [rising]="1500 3 8333" [busy]="1500 3 8333")
order=(first idle rising busy)
declare -A floor

# measure SERIES: of the peer that is running.
measure() {
    local load median p99 floor_median floor_p99
    for load in "${order[@]}"; do
        # shellcheck disable=SC2086 # a load is three words
        read -r median p99 floor_median floor_p99 <<<"$(probe ${loads[$load]}) ${floor[$load]}"
        record "$1-$load-median" "$(calculate "$median - 5000 - $floor_median")"
        record "$1-$load-p99" "$(calculate "$p99 - 5000 - $floor_p99")"
    done
}

for _ in $(seq "$rounds"); do
    start floor
    # shellcheck disable=SC2086
    for load in "${order[@]}"; do floor[$load]=$(probe ${loads[$load]}); done
    stop
    start ours --delay 5ms
    measure ours
    megabytes=$(peak_megabytes)
    stop
    start c 0
    measure small
    stop
    start c "$megabytes"
    measure large
    stop
done

declare -A peers=([ours]="Fadewire" [small]="C" [large]="C with Fadewire's memory")
declare -A names=([first]="the first second, 1,000 frames/s" [idle]="idle, 100 frames/s"
    [rising]="the first 3 s at 100 Mbit/s" [busy]="the next 3 s at 100 Mbit/s")
for load in "${order[@]}"; do
    echo "Lateness beyond the C floor's latency, us: ${names[$load]}"
    for percentile in median p99; do
        for peer in ours small large; do show "$peer-$load-$percentile" "$percentile, ${peers[$peer]}"; done
    done
done
