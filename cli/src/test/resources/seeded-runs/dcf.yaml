# Each setting of the DCF, on a link whose two ends share the air.
seed: 13
duration: 300ms
traffic: saturated:bytes=800
channel: loss:p=15%
links:
  usual: {mac: dcf, reverse-traffic: "saturated:bytes=100"}
  rts: {mac: "dcf:rts=500,long-attempts=2", reverse-traffic: "saturated:bytes=900"}
  long-slot: {mac: "dcf:slot=long,aifsn=7", rate: 11mbit, reverse-traffic: "poisson:load=0.3"}
  window: {mac: "dcf:cw-min=3,cw-max=7,attempts=2", rate: 6mbit, reverse-traffic: "saturated:bytes=300"}
  arf: {mac: "dcf:adapt=arf", channel: "dot11g:rate=54,snr=15dB", bpa: "ideal:up=0.1,down=0.1"}
  distance: {mac: dcf, channel: "dot11g:rate=24,distance=75m,exponent=3", damaged: deliver, delay: 1ms, jitter: 1ms}
timeline:
  - {at: 100ms, over: 100ms, link: window, mac: "dcf:cw-min=31,cw-max=63,attempts=4"}
  - {at: 150ms, link: usual, seed: 14, channel: "loss:p=0.15"}
  - {at: 200ms, for: 20ms, link: rts, outage: on}
