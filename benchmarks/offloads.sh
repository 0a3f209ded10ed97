#!/bin/bash
# TCP through a link between TAPs and between veths: plain, as BIG TCP and inside VXLAN.
source ./common
../scripts/install-packages iperf3 iproute2 jq

a=fwbench$$a b=fwbench$$b middle=fwbench$$m
for namespace in $a $b $middle; do make_namespace "$namespace"; done

# address HOST NUMBER
address() {
    ip -n "$1" -batch - <<END
address add 192.0.2.$2/24 dev eth0
address add 2001:db8::$2/64 dev eth0 nodad
link set eth0 up
link add tunnel up type vxlan id 7 dstport 4789 remote 192.0.2.$((3 - $2)) dev eth0
address add 198.51.100.$2/24 dev tunnel
END
}

for _ in $(seq "$rounds"); do
    for kind in tap iface; do
        ends=("tap:eth0@$a" "tap:eth0@$b")
        if [ $kind = iface ]; then
            ip -n $middle link add left up type veth peer name eth0 netns $a
            ip -n $middle link add right up type veth peer name eth0 netns $b
            ends=("iface:left@$middle" "iface:right@$middle")
        fi
        start_fadewire link "${ends[@]}" --seed 1 --channel loss:p=0.001%
        address $a 1 && address $b 2
        record "$kind-plain" "$(tcp_gbit $a $b)"
        record "$kind-vxlan" "$(tcp_gbit $a $b 198.51.100.2)"
        if [ $kind = iface ]; then
            ip -n $a link set eth0 gso_max_size 185000
            record iface-big "$(tcp_gbit $a $b 2001:db8::2)"
            for end in left right; do ip -n $middle link delete $end; done
        fi
        stop_fadewire
    done
done

echo "TCP with each offload, Gbit/s"
for kind in tap iface; do
    show "$kind-plain" "$kind: plain"
    show "$kind-vxlan" "$kind: inside VXLAN"
    ratio "$kind-vxlan" "$kind-plain" "$kind: VXLAN over plain"
done
show iface-big "iface: BIG TCP"
ratio iface-big iface-plain "iface: BIG TCP over plain"
