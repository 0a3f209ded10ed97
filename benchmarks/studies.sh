#!/bin/bash
# ns-3 models with OLSR and TCP over ns-3's own Wi-Fi, with Fadewire's fates, and over Fadewire's shared air.
source ./common
../scripts/install-packages g++ libns3-dev make

mesh=$(../bridge/cpp/ns3/build ../bridge/src/test/cpp/mesh.cc)/mesh
export FADEWIRE=$fadewire

# At 12 Mbit/s and 40 m apart, a node reaches only the next on either air.
common=(--routing=olsr --transport=tcp --rate=12Mbps --spacing=40 --start=20 --mode=ErpOfdmRate12Mbps)
declare -A flags=(
    [wifi]=--air=wifi
    [fates]='--air=fates --options=bpa=erf:scale=0.001'
    [air]='--air=fadewire --options=rate=12mbit;propagation=log-distance:exponent=3.8;sensitivity=-84dBm'
)

# measure SERIES FLAGS...: the simulation waits for its Fadewire, whose CPU time is then part of its own.
measure() {
    local TIMEFORMAT='%R %U %S' real user system
    read -r real user system < <({ time "$mesh" "${common[@]}" "${@:2}" >"$scratch/result"; } 2>&1)
    record "$1-cpu" "$(calculate "$user + $system")"
    record "$1-wall" "$real"
    record "$1-bytes" "$(awk '$1 == "bytes" { print $2 / 1e6 }' "$scratch/result")"
}

for _ in $(seq "$rounds"); do
    for way in wifi fates air; do
        read -ra own <<<"${flags[$way]}"
        measure "5$way" --nodes=5 --seconds=30 "${own[@]}"
        measure "50$way" --nodes=50 --columns=10 --seconds=15 "${own[@]}"
    done
done

for nodes in 5 50; do
    echo "$nodes nodes with OLSR and TCP, start-up included"
    for way in "wifi:ns-3's Wi-Fi" "fates:the same with a fate for each pair" "air:Fadewire's shared air"; do
        show "$nodes${way%%:*}-cpu" "${way#*:}, s of CPU"
        show "$nodes${way%%:*}-wall" "  s on the clock"
        show "$nodes${way%%:*}-bytes" "  MB delivered"
    done
    ratio "${nodes}fates-cpu" "${nodes}wifi-cpu" "fates over ns-3's Wi-Fi, CPU"
    ratio "${nodes}air-cpu" "${nodes}wifi-cpu" "shared air over ns-3's Wi-Fi, CPU"
done
