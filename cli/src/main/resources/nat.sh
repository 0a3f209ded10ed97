#!/bin/sh
# Lets shells reach beyond this host. All that must be undone is kept in the kernel's own rules, so that whoever comes next
# can undo it.
#
#   nat.sh sweep                                     undoes what shells that are gone have left
#   nat.sh keep TAP IPV4-NET IPV6-NET [PORT...]      masquerades the networks until standard input closes, and then sweeps
#
# IPV6-NET may be empty. The ports, such as udp:40000, are those of this host at which the shell finds its name servers. "keep" prints lines
# that start with "note" or "warning", and then "ready"; any other line is an error.
trap '' INT TERM HUP PIPE
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C
ipv4=/proc/sys/net/ipv4/conf ipv6=/proc/sys/net/ipv6/conf

# One lock for each network namespace, which leaves no file.
exec 9</proc/self/ns/net

# members SET: of the table that all shells share.
members() {
    nft list set inet fadewire "$1" 2>/dev/null | grep -o '"[^"]*"' | tr -d '"'
}

# Prints the family, table and name of each chain on HOOK whose table may drop a packet.
dropping_chains() {
    nft -t list ruleset 2>/dev/null | awk -v hook="$1" '
        $1 == "table" { table = $2 " " $3; counts = $2 ~ /^(ip|ip6|inet)$/ && $3 !~ /^fadewire(_fwsh|$)/ }
        $1 == "chain" { chain = $2 }
        $1 == "type" && $2 == "filter" && $4 == hook && counts { chains[table " " chain] = table }
        /(^|[ \t])(drop|reject)([ ;,]|$)|REJECT/ { drops[table] = 1 }
        END { for (name in chains) if (drops[chains[name]]) print name }'
}

# The programs for the firewalls that nft does not see. Asking one that is not in use would make its tables appear.
legacy_programs() {
    if grep -qsx filter /proc/net/ip_tables_names; then echo iptables-legacy; fi
    if grep -qsx filter /proc/net/ip6_tables_names; then echo ip6tables-legacy; fi
}

# open_firewall TAP HOOK CHAIN NFT-RULES LEGACY-RULES: the rules are lines, in which TAP and nothing else is let through.
# An accept in one table does not overrule a drop in another, so they go at the head of each chain that may drop.
open_firewall() {
    dropping_chains "$2" | while read -r chain; do
        if echo "$4" | sed "s|.*|insert rule $chain & accept comment \"fadewire $1\"|" | nft -f - 2>/dev/null; then
            echo "note the firewall's chain '$chain' lets this shell through until it ends."
        else
            echo "warning the firewall's chain '$chain' may drop this shell's packets, and takes no new rule. Let $1 through there."
        fi
    done
    for program in $(legacy_programs); do
        if ! command -v "$program" >/dev/null; then
            echo "warning a firewall of $program may drop this shell's packets, and that program is missing. Let $1 through there."
        elif "$program" -w -S | grep -Eq 'DROP|REJECT'; then
            # shellcheck disable=SC2086 # a rule is words
            echo "$5" | while read -r rule; do "$program" -w -I "$3" $rule -m comment --comment "fadewire $1" -j ACCEPT; done
            echo "note the firewall's chain $3 of $program lets this shell through until it ends."
        fi
    done
}

close_firewall() {
    nft -a -t list ruleset 2>/dev/null | awk -v mark="comment \"fadewire $1\"" '
        $1 == "table" { table = $2 " " $3 }
        $1 == "chain" { chain = $2 }
        index($0, mark) { print "delete rule", table, chain, "handle", $NF }' | nft -f -
    # iptables shows a comment in a way of its own once it has rewritten a table, so it removes such rules itself.
    for program in $(legacy_programs) $(nft list tables | sed -n 's/^table ip\(6*\) filter$/ip\1tables-nft/p'); do
        for chain in FORWARD INPUT; do
            "$program" -w -L $chain -n --line-numbers 2>/dev/null | awk -v mark="/* fadewire $1 */" 'index($0, mark) { print $1 }' |
                sort -rn | while read -r number; do "$program" -w -D $chain "$number"; done
        done
    done
}

# The switch for all interfaces would also reset other settings, so each interface that does not forward is borrowed
# alone, and forwards only to shells. "all" in the set records that the switch was off.
borrow_ipv4() {
    for setting in "$ipv4"/*/forwarding; do
        name=$(basename "${setting%/*}")
        case $name in lo | default | fwsh*) continue ;; esac
        if [ "$(cat "$setting")" = 0 ]; then
            nft add element inet fadewire borrowed "{ \"$name\" }" || return
            [ "$name" = all ] || echo 1 >"$setting" || return
        fi
    done
}

# IPv6 has only the switch for all, which also turns every interface into a router, and makes it forget the routers that it
# has learnt unless accept_ra is 2. So each interface gets its own settings back at once.
set_ipv6_forwarding() {
    saved=$(grep -s . "$ipv6"/*/accept_ra "$ipv6"/*/forwarding "$ipv6"/*/force_forwarding | grep -v "^$ipv6/all/")
    echo "$saved" | sed -n 's|/accept_ra:1$|/accept_ra|p' | while read -r setting; do echo 2 >"$setting"; done
    echo "$1" >$ipv6/all/forwarding
    echo "$saved" | tac | while IFS=: read -r setting value; do
        [ "$(cat "$setting")" = "$value" ] || echo "$value" >"$setting"
    done
}

# sweep [TAP]: that shell counts as gone even if its TAP is still there.
sweep() {
    for tap in $(nft list tables | sed -n 's/^table inet fadewire_//p'); do
        if [ "$tap" = "${1:-}" ] || [ ! -d "$ipv4/$tap" ]; then
            close_firewall "$tap"
            nft delete table inet "fadewire_$tap"
        fi
    done
    if nft list tables | grep -qx 'table inet fadewire' && ! nft list tables | grep -q '^table inet fadewire_'; then
        # Whoever has turned the switch for all on meanwhile, as Docker does at its start, needs it to stay so.
        if [ "$(cat $ipv4/all/forwarding)" = 0 ] || ! members borrowed | grep -qx all; then
            members borrowed | grep -vx all | while read -r name; do
                [ ! -d "$ipv4/$name" ] || echo 0 >"$ipv4/$name/forwarding"
            done
        fi
        if members borrowed6 | grep -q .; then set_ipv6_forwarding 0; fi
        nft delete table inet fadewire
    fi
}

# A bridge shows the frames that it passes from port to port to these hooks too, as coming from and going to itself.
share_table() {
    nft list tables | grep -qx 'table inet fadewire' || nft 'table inet fadewire {
        set borrowed { type ifname; }
        set borrowed6 { type ifname; }
        set bridges { type ifname . ifname; }
        chain borrowed {
            type filter hook forward priority filter;
            iifname "fwsh*" accept; oifname "fwsh*" accept; iifname . oifname @bridges accept
            meta nfproto ipv4 iifname @borrowed drop
        }
    }' || return
    ip -o link show type bridge 2>/dev/null | awk -F '[:@ ]+' '{ print "add element inet fadewire bridges { \"" $2 "\" . \"" $2 "\" }" }' | nft -f -
}

set_up() {
    tap=$1 net=$2 net6=$3
    shift 3
    share_table && nft "table inet fadewire_$tap {
        chain out {
            type nat hook postrouting priority srcnat;
            oifname != \"$tap\" ip saddr $net masquerade; ${net6:+oifname != \"$tap\" ip6 saddr $net6 masquerade;}
        }
        chain through { type filter hook forward priority filter; oifname \"$tap\" ct state != { established, related } drop; }
    }" && borrow_ipv4 && echo 1 >"$ipv4/$tap/forwarding" || return
    if [ -n "$net6" ] && [ "$(cat $ipv6/all/forwarding)" = 0 ]; then
        nft 'add element inet fadewire borrowed6 { "all" }; add rule inet fadewire borrowed meta nfproto ipv6 drop' || return
        set_ipv6_forwarding 1
    fi
    open_firewall "$tap" forward FORWARD "iifname \"$tap\"
oifname \"$tap\"" "-i $tap
-o $tap"
}

command -v nft >/dev/null || { echo "nft is not installed" && exit 1; }
flock 9
if [ "$1" = sweep ]; then
    sweep
    exit
fi

shift
if set_up "$@"; then
    shift 3
    if [ $# -gt 0 ]; then
        open_firewall "$tap" input INPUT "$(for port; do echo "iifname \"$tap\" ${port%:*} dport ${port#*:}"; done)" \
            "$(for port; do echo "-i $tap -p ${port%:*} --dport ${port#*:}"; done)" | grep -v ^note
    fi
    echo ready
    flock -u 9
    cat >/dev/null
    flock 9
fi
sweep "$tap"
