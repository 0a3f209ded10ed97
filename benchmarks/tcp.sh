#!/bin/bash
# TCP between two namespaces through Fadewire and through VDE wirefilter, each losing about one frame in 7,000.
source ./common
../scripts/install-packages iperf3 iproute2 jq vde-switch vde-wirefilter

channel=gilbert-elliott:good=200ms,bad=25ms,ber-good=1e-9,ber-bad=1e-7
a=fwbench$$a b=fwbench$$b middle=fwbench$$m
for namespace in $a $b $middle; do make_namespace "$namespace"; done

start_ours() {
    start_fadewire link "tap:left@$middle" "tap:right@$middle" --channel $channel --seed 1
    link=("$emulator")
}

start_wirefilter() {
    # Both read commands from standard input, and stop at its end.
    [ -p "$scratch/idle" ] || mkfifo "$scratch/idle"
    ip netns exec $middle vde_switch --hub --tap left --sock "$scratch/vde" <>"$scratch/idle" >/dev/null 2>&1 &
    link=($!)
    await test -S "$scratch/vde/ctl"
    ip netns exec $middle wirefilter -v "$scratch/vde:tap://right" -l 0.014 <>"$scratch/idle" >/dev/null 2>&1 &
    link+=($!)
    await ip -n $middle link show right
}

# connect TAP NAMESPACE ADDRESS
connect() {
    ip -n $middle link set "$1" netns "$2"
    ip -n "$2" address add "$3/24" dev "$1"
    ip -n "$2" link set "$1" up
}

cpu_nanos() {
    cat /proc/"$1"/task/*/schedstat | awk '{ sum += $1 } END { printf "%.0f", sum }'
}

measure_fadewire_at_rest() {
    record resident "$(awk '/VmHWM/ { print $2 * 1024 / 1e6 }' /proc/"$1"/status)"
    sleep 2
    local before
    before=$(cpu_nanos "$1")
    sleep 3
    record idle "$(awk "BEGIN { print ($(cpu_nanos "$1") - $before) / 3e7 }")"
}

for _ in $(seq "$rounds"); do
    for peer in ours wirefilter; do
        start_$peer
        connect left $a 192.0.2.1
        connect right $b 192.0.2.2
        record $peer "$(tcp_gbit $a $b)"
        if [ $peer = ours ]; then measure_fadewire_at_rest "${link[0]}"; fi
        kill "${link[@]}" 2>/dev/null || true
        wait "${link[@]}" || true
        rm -rf "$scratch/vde"
    done
done

echo "TCP through a link with rare errors"
show ours "Fadewire, Gbit/s"
show wirefilter "wirefilter, Gbit/s"
ratio ours wirefilter "Fadewire over wirefilter"
show resident "Fadewire's peak resident memory, MB"
show idle "Fadewire's CPU when idle, % of a core"
