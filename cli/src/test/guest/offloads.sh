# shellcheck shell=bash
# Super-frames from a veth with all its offloads. The far end is a TAP without any, so its host checks every checksum.

# Each is the words for "ip link add". LOCAL and REMOTE stand for IPv4 addresses, and with a 6 behind them for IPv6's.
tunnels=(
    'vxlan id 1 dstport 4789 remote REMOTE noudpcsum'
    'vxlan id 2 dstport 8472 remote REMOTE udpcsum'
    'vxlan id 3 dstport 9999 remote REMOTE6 local LOCAL6'
    'geneve id 4 remote REMOTE6 dstport 6081'
    'gre remote REMOTE local LOCAL key 5 csum'
    'gretap remote REMOTE local LOCAL key 6'
    'ip6gretap remote REMOTE6 local LOCAL6 key 7 csum'
    'ipip remote REMOTE local LOCAL'
    'sit remote REMOTE local LOCAL mode ip6ip'
    'ip6tnl remote REMOTE6 local LOCAL6 mode any'
    'gre remote REMOTE local LOCAL key 11 encap fou encap-dport 5555 encap-csum'
    'gre remote REMOTE local LOCAL key 12 encap gue encap-dport 5556'
)

prepare_offloads() {
    modprobe -a sctp fou
    ip netns add a && ip netns add b
    cable a eth0 pa
    ip -n a address add 192.0.2.1/24 dev eth0
    ip -n a address add 2001:db8::1/64 dev eth0 nodad
    echo "  offloads: {a: 'iface:pa', b: 'tap:eth0@b,offload=off,address=192.0.2.2/24,address=2001:db8::2/64'}" >>scenario.yaml
}

# Two links whose ends are ports of a bridge that filters VLANs: the first within one VLAN, and the second between two.
prepare_bridges() {
    local port
    ip link add switch up type bridge vlan_filtering 1 vlan_default_pvid 0
    for port in same1:10 same2:10 apart1:20 apart2:30; do
        ip link add "${port%:*}" up master switch type veth
        bridge vlan add dev "${port%:*}" vid "${port#*:}" pvid untagged
    done
    printf '  %s: {a: "iface:%s1", b: "iface:%s2"}\n' same{,,} apart{,,} >>scenario.yaml
}

# add_tunnel HOST NUMBER OWN OTHER: the last two are the hosts' numbers.
add_tunnel() {
    local words=${tunnels[$2]}
    words=${words/LOCAL6/2001:db8::$3} && words=${words/REMOTE6/2001:db8::$4}
    words=${words/LOCAL/192.0.2.$3} && words=${words/REMOTE/192.0.2.$4}
    ip -n "$1" -batch - <<END
link add t$2 up type $words
address add 10.0.$2.$3/24 dev t$2
address add fd00:$2::$3/64 dev t$2 nodad
END
}

# transfer PROTOCOL ADDRESS: sends the file data, and prints whether it came whole.
transfer() {
    ip netns exec b timeout 60 socat -d -d -u "$1-LISTEN:5001,reuseaddr" CREATE:/run/received 2>/run/server &
    await grep -qs listening /run/server
    ip netns exec a timeout 60 socat -u -b "${3:-65536}" OPEN:data "$1:$2:5001" || true
    wait $! || true
    if cmp -s data /run/received; then echo whole; else echo broken; fi
    rm -f /run/server /run/received
}

frames() {
    ip netns exec "$1" cat "/sys/class/net/eth0/statistics/$2_packets"
}

# For each tunnel: whether the data came whole, how many frames the sender made, and how many the receiver got.
try_tunnels() {
    local number host sent got result
    for host in a b; do
        ip -n $host fou add port 5555 ipproto 47
        ip -n $host fou add port 5556 gue
    done
    for number in "${!tunnels[@]}"; do
        add_tunnel a "$number" 1 2
        add_tunnel b "$number" 2 1
        sent=$(frames a tx) got=$(frames b rx)
        if ((number % 2)); then result=$(transfer TCP4 "10.0.$number.2"); else result=$(transfer TCP6 "[fd00:$number::2]"); fi
        echo "$result $(($(frames a tx) - sent)) $(($(frames b rx) - got)) ${tunnels[number]}"
    done >tunnels
    ip netns exec b nstat -asz '*CsumErrors' '*HdrErrors' >errors
    ip netns exec b sh -c 'grep . /sys/class/net/t[0-9]*/statistics/rx_crc_errors' | tr : ' ' >>errors
}

# Each first with the sender's offloads as they come, and then as Fadewire advises.
try_sctp_and_udp() {
    local advice
    head -c 10000 data >/run/datagrams
    udp() { ip netns exec a socat -u -b 10000 OPEN:/run/datagrams UDP4-SENDTO:192.0.2.2:9,setsockopt-int=17:103:1000; } # UDP_SEGMENT
    ip netns exec b nstat -n
    udp
    transfer SCTP4 192.0.2.2 4000 >sctp &
    await grep -q 'ethtool -K' messages
    advice=$(sed -n 's/.*where it is made: //p' messages)
    $advice >/dev/null
    wait $!
    udp
    sleep 1
    ip netns exec b nstat -z UdpNoPorts >udp
    ip netns exec b grep ChecksumErrors /proc/net/sctp/snmp >>errors
}
