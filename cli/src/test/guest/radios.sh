# shellcheck shell=bash
# Monitor interfaces on mac80211_hwsim. Each link has a channel of its own, on which a further radio listens and sends.

# monitor RADIO NAME CHANNEL. On Linux 6.1 monitors hear across channels, so each channel is also a group of hwsim's.
monitor() {
    echo $((1 << $3)) >"/sys/kernel/debug/ieee80211/phy$1/hwsim/group"
    iw phy "phy$1" interface add "$2" type monitor
    ip link set "$2" up
    iw dev "$2" set channel "$3"
}

prepare_radios() {
    local radio number=0
    mount -t debugfs none /sys/kernel/debug
    modprobe mac80211_hwsim radios=9
    for radio in clean:1 clean-peer:1 noisy:6 noisy-peer:6 ring1:11 ring2:11 ring-peer:11 radar:52 radar-peer:52; do
        monitor $((number++)) "${radio%:*}" "${radio#*:}"
    done
    cat >>scenario.yaml <<END
  clean: {a: 'monitor:clean-user', b: 'monitor:clean'}
  noisy: {a: 'monitor:noisy-user', b: 'monitor:noisy', channel: 'ber:p=5e-4', damaged: deliver}
  ring: {a: 'monitor:ring1', b: 'monitor:ring2'}
  radar: {a: 'monitor:radar-user', b: 'monitor:radar'}
END
}

try_radios() {
    local file
    listen on-air clean-peer
    listen from-air clean-user
    listen damaged noisy-peer
    listen radar radar-peer
    for file in plain.* with-fcs.* padded.* long.*; do send "$file" clean-user; done
    send heard.* clean-peer
    for file in injected.* injected-fcs.* beacon.*; do send "$file" clean; done
    for file in plain.* with-fcs.*; do send "$file" noisy-user; done
    send plain.* radar-user
    send beacon.* ring-peer
    await grep -q 'come back in' messages
    sleep 3
    stop_listening
}

# shellcheck disable=SC2154 # the launcher is the caller's
try_one_radio() {
    monitor 0 twin 1
    "$fadewire" link monitor:clean monitor:twin --duration 1s 2>one-radio || echo "status $?" >>one-radio
}
