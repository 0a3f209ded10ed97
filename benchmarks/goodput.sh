#!/bin/bash
# TCP over links with a rate, as a share of what they are worth: 1448 bytes of each frame of 1514.
source ./common
../scripts/install-packages g++ iproute2

compile flows.cc
a=fwbench$$a b=fwbench$$b
for namespace in $a $b; do make_namespace "$namespace"; done

# measure LINKS MBIT [CONGESTION_CONTROL]: records the slowest flow, with one on each link.
measure() {
    write_links "$1" "$2" $a $b
    start_fadewire run "$scratch/links.yaml"
    record "$1x$2${3:-}" "$("$scratch/flows" $a $b "$1" 5 "${@:3}" | sort -g | awk "NR == 1 { print 100 * \$1 / ($2 * 1448 / 1514) }")"
    stop_fadewire
}

rates=(1 10 100 1000)
for _ in $(seq "$rounds"); do
    for mbit in "${rates[@]}"; do measure 1 "$mbit"; done
    measure 100 10
    measure 100 10 cubic
done

echo "TCP goodput under $(cat /proc/sys/net/ipv4/tcp_congestion_control), % of the link's worth"
for mbit in "${rates[@]}"; do show "1x$mbit" "$mbit Mbit/s"; done
show 100x10 "the slowest of 100 links at 10 Mbit/s each"
show 100x10cubic "the same under cubic"
