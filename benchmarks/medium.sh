#!/bin/bash
# The DCF in virtual time: 50 saturated senders beside ns-3, and 1,000 stations beside 100 at the same density.
source ./common
../scripts/install-packages g++ libns3-dev make

programs=$(../bridge/cpp/ns3/build dcf-ns3.cc)

# field STATIONS: one for each 2,500 square metres, with 50 frames a second to its nearest neighbour.
field() {
    cat <<YAML >"$scratch/$1.yaml"
propagation: log-distance:exponent=4
rate: 24mbit
stations:
  node:
    count: $1
    position: random:width=$(calculate "50 * sqrt($1)")m
    to: nearest
    traffic: poisson:rate=50/s,bytes=1500
YAML
}

field 100
field 1000
for round in $(seq "$rounds"); do
    record ns3 "$(calculate "5 / $(seconds_of "$programs/dcf-ns3" --duration=5s)")"
    record ours "$(calculate "300 / $(seconds_of "$fadewire" simulate --senders 50 --traffic saturated --duration 300s)")"
    for stations in 100 1000; do
        simulated=$((10000 / stations)) # the same number of frames, so that start-up weighs the same
        took=$(seconds_of "$fadewire" simulate "$scratch/$stations.yaml" --duration ${simulated}s --seed "$round")
        record $stations "$(calculate "1000 * $took / $simulated")"
    done
done

echo "50 saturated senders at 54 Mbit/s, start-up included"
show ours "Fadewire, times real time"
show ns3 "ns-3, times real time"
ratio ours ns3 "Fadewire over ns-3"
echo "A simulated second at equal density"
show 100 "100 stations, ms"
show 1000 "1,000 stations, ms"
ratio 1000 100 "1,000 over 100"
