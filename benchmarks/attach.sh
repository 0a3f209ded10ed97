#!/bin/bash
# TCP through an attached veth in each direction, beside the same link between two TAPs.
source ./common
../scripts/install-packages iperf3 iproute2 jq

a=fwbench$$a b=fwbench$$b
for namespace in $a $b; do make_namespace "$namespace"; done
link=(--seed 1 --channel loss:p=0.001%)

for _ in $(seq "$rounds"); do
    start_fadewire link "tap:eth0@$a,address=192.0.2.1/24" "tap:eth0@$b,address=192.0.2.2/24" "${link[@]}"
    record taps "$(tcp_gbit $a $b)"
    stop_fadewire

    ip -n $a link add eth0 up type veth peer name eth0 netns $b
    ip -n $a address add 192.0.2.1/24 dev eth0
    ip -n $b address add 192.0.2.2/24 dev eth0
    ip -n $b link set eth0 up
    for tcx in true false; do
        FADEWIRE_JAVA_OPTS=-Dfadewire.tcx=$tcx start_fadewire attach "eth0@$a" "${link[@]}"
        record "out-$tcx" "$(tcp_gbit $a $b)"
        record "in-$tcx" "$(tcp_gbit $b $a 192.0.2.1)"
        stop_fadewire
    done
    ip -n $a link delete eth0
done

echo "TCP through a link with rare losses, Gbit/s"
show taps "between two TAPs"
for case in 'out-true:outgoing' 'in-true:incoming' 'out-false:outgoing, by nftables' 'in-false:incoming, by nftables'; do
    show "${case%:*}" "attached: ${case#*:}"
    ratio "${case%:*}" taps "  over two TAPs"
done
