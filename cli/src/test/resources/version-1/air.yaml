version: 1
seed: 7
duration: 1s
propagation: log-distance:exponent=3,shadowing=4dB
traffic: saturated:bytes=700
stations:
  sink: {traffic: none}
  near: {position: "5,0", to: sink, mac: "dcf:cw-min=31,aifsn=3,attempts=4"}
  hidden: {position: "-70,0", to: sink, rate: 12mbit, mac: "dcf:rts=0,long-attempts=2"}
  walker: {position: ["10,10", "90,10 at 1s"], to: sink, mac: "dcf:adapt=arf", phy: {errors: nist, fading: rayleigh}}
  slow: {position: "0,30", to: all, mac: "dcf:slot=long", power: 10dBm, traffic: "poisson:rate=200/s,bytes=100"}
  crowd: {count: 3, position: "random:width=40m,speed=1.4", to: nearest, channel: "gemodel:p=5%,r=30%", frequency: 6}
timeline:
  - {at: 0.5s, station: near, power: 0dBm}
