#!/bin/bash
# How much later than its delay of 5 ms a frame arrives, beyond the C floor's own latency at the same percentile.
source ./peers

declare -A loads=([first]="1500 1 1000" [idle]="64 4 100" [busy]="1500 3 8333")
order=(first idle busy)

for _ in $(seq "$rounds"); do
    declare -A floor=()
    start floor
    # shellcheck disable=SC2086 # a load is three words
    for load in "${order[@]}"; do floor[$load]=$(probe ${loads[$load]}); done
    stop
    start ours --delay 5ms
    for load in "${order[@]}"; do
        # shellcheck disable=SC2086
        read -r median p99 floor_median floor_p99 <<<"$(probe ${loads[$load]}) ${floor[$load]}"
        record "$load-median" "$(calculate "$median - 5000 - $floor_median")"
        record "$load-p99" "$(calculate "$p99 - 5000 - $floor_p99")"
    done
    stop
done

echo "Lateness beyond the C floor's latency, us"
declare -A names=([first]="the first second, 1,000 frames/s" [idle]="idle, 100 frames/s" [busy]="100 Mbit/s")
for load in "${order[@]}"; do
    show "$load-median" "${names[$load]}: median"
    show "$load-p99" "${names[$load]}: p99"
done
