# Every option of a station, with hidden stations, capture, movement and two frequencies.
seed: 14
duration: 500ms
propagation: log-distance:exponent=3,shadowing=3dB,step=0.5m
traffic: poisson:rate=400/s,bytes=700
stations:
  sink: {traffic: none}
  near: {position: "5,0,2", to: sink, phy: {capture: 6dB, noise-figure: 7dB}, aqm: codel}
  west: {position: "-70,0", to: sink, rate: 12mbit, sensitivity: -82dBm, traffic: "saturated:bytes=400"}
  east: {position: "70,0", to: sink, rate: 5.5mbit, sensitivity: -82dBm, mac: "dcf:rts=0"}
  walker: {position: ["10,10", "90,10 at 400ms"], to: sink, mac: "dcf:adapt=arf", phy: {errors: nist, fading: rayleigh}}
  beacon: {position: "0,30", to: all, power: 10dBm, channel: "gilbert-elliott:good=20ms,bad=5ms,ber-bad=1e-3", bpa: "erf:scale=0.1"}
  walled: {propagation: matrix, path-loss: {sink: 80dB, NEAR: 95dB}, to: sink, duplicate: 5%, corrupt: 5%}
  crowd: {count: 4, position: "random:width=40m,height=20m,speed=20", to: nearest, frequency: 6, propagation: friis}
timeline:
  - {at: 100ms, station: near, position: "40,0"}
  - {at: 150ms, over: 200ms, station: beacon, channel: "gilbert-elliott:good=5ms,bad=5ms,ber-bad=1e-3", power: 0dBm}
  - {at: 200ms, station: crowd, seed: 15, position: "random:width=10m"}
  - {at: 300ms, for: 50ms, station: walled, path-loss: {sink: 120dB}}
