# shellcheck shell=bash
# Real netem: which of the file grammar's lines tc accepts, and what each of the file lines does to a burst of frames.

is_empty() {
    tc -s qdisc show dev "$1" | grep -q 'backlog .* 0p'
}

try_netem() {
    local line number=0
    ip link add trial type veth
    while read -r line; do
        # shellcheck disable=SC2086 # a line is words
        if tc qdisc replace dev trial root netem $line 2>/dev/null; then echo "$line"; fi
    done <grammar >accepted
    while read -r line; do
        ip link add "in$number" up type veth peer name "out$number"
        ip link set "out$number" up
        # shellcheck disable=SC2086
        tc qdisc add dev "in$number" root netem $line
        listen "netem$number" "out$number"
        number=$((number + 1))
    done <lines
    for ((line = 0; line < number; line++)); do send burst.100 "in$line"; done
    for ((line = 0; line < number; line++)); do await is_empty "in$line"; done
    sleep 1
    stop_listening
}
