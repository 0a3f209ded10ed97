# shellcheck shell=bash
# Links attached to a VLAN and to WireGuard, on a kernel that may lack tcx. Each interface has tc filters that go by marks.

prepare_attach() {
    local side number=0
    ip netns add near && ip netns add far
    ip -n near link add eth0 up type veth peer name eth0 netns far
    ip -n far link set eth0 up
    for side in near far; do wg genkey | (umask 77 && tee "/run/$side.key") | wg pubkey >"/run/$side.pub"; done
    for side in near:far far:near; do
        number=$((number + 1))
        ip -n "${side%:*}" -batch - <<END
address add 10.70.0.$number/24 dev eth0
link add vlan up link eth0 type vlan id 7
address add 10.71.0.$number/24 dev vlan
link add wg up type wireguard
address add 10.72.0.$number/24 dev wg
END
        ip netns exec "${side%:*}" wg set wg listen-port 51820 private-key "/run/${side%:*}.key" \
            peer "$(cat "/run/${side#*:}.pub")" allowed-ips 0.0.0.0/0 endpoint "10.70.0.$((3 - number)):51820"
    done
    tc -n near -batch - <<END
qdisc add dev vlan clsact
filter add dev vlan egress handle 7 fw action ok
filter add dev vlan ingress matchall action skbedit mark 9
qdisc add dev wg clsact
filter add dev wg egress handle 7 fw action ok
END
    for side in vlan wg; do echo "  attached-$side: {attach: $side@near, filter: icmp}"; done >>scenario.yaml
}

try_attach() {
    local device
    for device in vlan:71 wg:72; do
        ip netns exec near ping -q -c 3 -i 0.2 -W 60 -m 7 "10.${device#*:}.0.2" >"attached-${device%:*}" || true
        tc -n near -s filter show dev "${device%:*}" egress >>"attached-${device%:*}"
    done
}
