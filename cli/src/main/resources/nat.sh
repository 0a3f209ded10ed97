#!/bin/sh
# nat.sh INTERFACE NETWORK: masquerades the network until standard input closes, and then undoes that.
# Where forwarding was off, it is on only for shells, and goes off again with the last of them.
trap '' INT TERM HUP PIPE
PATH=$PATH:/usr/sbin:/sbin
forwarding=/proc/sys/net/ipv4/ip_forward

is_borrowed() {
    nft list tables | grep -q 'fadewire_borrows_'
}

command -v nft >/dev/null || { echo "nft is not installed" && exit 1; }
table=fadewire_$1
others=
if [ "$(cat $forwarding)" = 0 ] || is_borrowed; then
    table=fadewire_borrows_$1
    others='iifname != "fwsh*" oifname != "fwsh*" drop;'
fi

nft "table ip $table; delete table ip $table; table ip $table {
    chain out { type nat hook postrouting priority srcnat; ip saddr $2 oifname != \"$1\" masquerade; }
    chain through { type filter hook forward priority filter; oifname \"$1\" ct state != { established, related } drop; $others }
}" || exit 1
if echo 1 >$forwarding; then
    echo ready
    cat >/dev/null
fi

nft delete table ip "$table"
if [ -n "$others" ] && ! is_borrowed; then
    echo 0 >$forwarding
fi
