# Every option of the queue and the delay line, netem lines and profiles.
seed: 12
duration: 1s
traffic: poisson:rate=1500/s,bytes=1000
links:
  uniform: {delay: 5ms, jitter: 2ms, reverse-traffic: "constant:rate=1mbit,bytes=200"}
  normal: {delay: 9ms, jitter: "3ms,distribution=normal,correlation=25%,reorder"}
  pareto: {rate: 14mbit, delay: 9ms, jitter: "3ms,distribution=pareto,before-rate"}
  paretonormal: {delay: 9ms, jitter: "3ms,distribution=paretonormal", reorder: "10%,correlation=20%,gap=3"}
  slots: {slot: "2ms,jitter=1ms,distribution=normal,frames=4,bytes=3kB", duplicate: "2%,correlation=30%"}
  on-demand: {slot: "3ms,on-demand", corrupt: 3%}
  codel: {rate: "11mbit,overhead=10,cell=48,cell-overhead=5", aqm: "codel:target=2ms,interval=30ms", queue: 200kB, ecn: on}
  trace: {trace: link.trace, queue: 20}
  saturated: {rate: 3mbit, traffic: "saturated:bytes=900", channel: "loss:p=10%,before-rate"}
  netem: {netem: "limit 30 delay 4ms 1ms 20% loss gemodel 2% 25% rate 12mbit duplicate 1%"}
  profile: {profile: slow-4g}
timeline:
  - {at: 200ms, for: 50ms, outage: on}
  - {at: 300ms, over: 400ms, for: 100ms, link: [pareto, saturated], rate: 8mbit}
  - {at: 400ms, link: trace, trace: link.trace}
  - {at: 500ms, for: 200ms, link: netem, netem: "delay 1ms corrupt 5%"}
  - {at: 600ms, link: profile, profile: steady-edge.yaml}
  - {at: 700ms, link: uniform, reverse-delay: 1ms}
