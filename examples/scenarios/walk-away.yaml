# Two hosts on an 802.11g link that fails for two seconds, and then fades. To run it:
#   sudo ip netns add a && sudo ip netns add b
#   sudo ./fadewire run examples/scenarios/walk-away.yaml --web 8080
version: 1
duration: 60s
links:
  wifi:
    a: tap:air@a,address=192.0.2.1/24
    b: tap:air@b,address=192.0.2.2/24
    delay: 2ms
    queue: 100
    channel: dot11g:rate=24,snr=25dB,fading=rayleigh
    filter: not arp
timeline:
  - at: 10s
    for: 2s
    outage: on
  - at: 20s
    over: 30s
    channel: dot11g:rate=24,snr=10dB,fading=rayleigh
