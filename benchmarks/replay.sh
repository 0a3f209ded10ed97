#!/bin/bash
# fadewire replay beside editcap, which only copies, on captures of 1 GB; and on a tenth of that, for the memory.
source ./common
../scripts/install-packages python3 time wireshark-common

# make_capture FILE LINK_TYPE HEADER_HEX BYTES: frames of 1514, 1514 and 66 bytes in turn, 100 us apart.
make_capture() {
    python3 - "$@" <<'PYTHON'
import struct, sys
name, link_type, header, size = sys.argv[1], int(sys.argv[2]), bytes.fromhex(sys.argv[3]), float(sys.argv[4])
frames = [header.ljust(length, b"x") for length in (1514, 1514, 66)]
with open(name, "wb") as out:
    out.write(struct.pack("<IHHQII", 0xA1B2C3D4, 2, 4, 0, 65535, link_type))
    for i in range(int(size / (16 + 3094 / 3))):
        frame = frames[i % 3]
        out.write(struct.pack("<IIII", i // 10000, i % 10000 * 100, len(frame), len(frame)) + frame)
PYTHON
}

replay() {
    /usr/bin/time --format %M --output "$scratch/kib" "$fadewire" replay "$1" "$scratch/out" --seed 1 --delay 20ms \
        --channel gilbert-elliott:good=200ms,bad=25ms,ber-good=1e-7,ber-bad=1e-5
}

record_memory() {
    record "$1" "$(awk '{ print $1 * 1024 / 1e6 }' "$scratch/kib")"
}

# measure KIND LINK_TYPE HEADER_HEX
measure() {
    make_capture "$scratch/whole" "$2" "$3" 1e9
    make_capture "$scratch/tenth" "$2" "$3" 1e8
    for _ in $(seq "$rounds"); do
        rm -f "$scratch/out" && sync
        record "$1-editcap" "$(seconds_of editcap -F pcap "$scratch/whole" "$scratch/out")"
        rm -f "$scratch/out" && sync
        record "$1-replay" "$(seconds_of replay "$scratch/whole")"
        record_memory "$1-whole"
        replay "$scratch/tenth" >/dev/null
        record_memory "$1-tenth"
    done
    echo "Replay of 1 GB of $1 frames"
    show "$1-replay" "Fadewire, s"
    show "$1-editcap" "editcap, s"
    ratio "$1-editcap" "$1-replay" "Fadewire's speed over editcap's"
    show "$1-whole" "Fadewire's peak resident memory, MB"
    show "$1-tenth" "the same for 0.1 GB"
}

measure Ethernet 1 02000000000202000000000188b5
measure radiotap 127 000009000400000030080000000200000000020200000000010200000000030000aaaa0300000088b5
