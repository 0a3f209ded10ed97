#!/bin/bash
# The channel models and the serializers under JMH, beside the bit-by-bit oracle and ns-3's error and fading models.
source ./common
../scripts/install-packages g++ libns3-dev make

programs=$(../bridge/cpp/ns3/build nist-ns3.cc jakes-ns3.cc)
mvn --batch-mode --quiet --file ../pom.xml -Dquick -DskipTests -Pbenchmarks --projects benchmarks/jmh --also-make package >&2

# With the collector that the launcher chooses.
for _ in $(seq "$rounds"); do
    record ns3 "$("$programs/nist-ns3")"
    record jakes "$("$programs/jakes-ns3")"
    "${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp 'jmh/target/classes:jmh/target/lib/*' org.openjdk.jmh.Main \
        -jvmArgs -XX:+UseSerialGC -f 1 -wi 3 -w 1 -i 2 -r 1 -bm avgt -prof gc -tu ns -rf csv -rff "$scratch/jmh.csv" >/dev/null
    while IFS=, read -r name _ _ _ nanos _; do
        name=${name#*.benchmarks.*.}
        record "${name%\"}" "$nanos"
    done <"$scratch/jmh.csv"
done

echo "The fate of a 1500-byte frame, ns"
show gilbertElliott "Gilbert-Elliott, with the report's parameters"
show bitByBit "the same, bit by bit"
ratio bitByBit gilbertElliott "Fadewire's speed over the oracle's"
show dot11g "802.11g at a changing SNR"
show ns3 "ns-3's NistErrorRateModel"
ratio ns3 dot11g "Fadewire's speed over ns-3's"
show fadingFastest "fading at 24 Hz: HE MCS 11, 160 MHz, 2 streams"
show fadingTypical "  HT MCS 7, Rician"
show fadingNakagami "  HT MCS 7, Nakagami with m = 2"
show fadingSlowest "  HT MCS 0, whose frame takes 1.9 ms"
show fadingTypical:gc.alloc.rate.norm "  bytes allocated at HT MCS 7"
show jakes "ns-3's Jakes model and error table at HT MCS 7"
ratio jakes fadingTypical "Fadewire's speed over ns-3's"
echo "A 1500-byte frame with radiotap, 802.11 and LLC headers and an FCS, ns"
show write "written"
show read "read and checked"
