version: 1
seed: 7
duration: 2s
rate: 20mbit
traffic: poisson:rate=1500/s,bytes=1500
links:
  loss: {channel: "loss:p=5%,correlation=25%", reverse-traffic: "constant:rate=100/s,bytes=60"}
  ber: {channel: "ber:p=1e-5", damaged: deliver, bpa: "ideal:up=0.1,down=0.3"}
  gemodel: {channel: "gemodel:p=1%,r=30%,loss-good=0.1%", bpa: "erf:scale=0.2,stretch=1,ttl=500ms"}
  gilbert-elliott: {channel: "gilbert-elliott:good=200ms,bad=25ms,ber-good=1e-6,ber-bad=1e-3", bpa: "linear:slope=0.05"}
  rayleigh: {channel: "rayleigh:snr=20.5dB,thresholds=20dB,speed=1.4,frequency=2.4GHz"}
  dot11g: {channel: "dot11g:rate=54,snr=19dB", bpa: "table:-2=-0.3,-1=-0.2,1=0.1"}
  nist: {channel: "dot11g:rate=24,distance=60m,exponent=3,fading=rayleigh,errors=nist"}
  jitter: {delay: 9ms, jitter: "3ms,distribution=normal,correlation=25%", reorder: "10%,gap=3"}
  slots: {slot: "2ms,jitter=1ms,frames=4", duplicate: 2%, corrupt: 2%}
  codel: {rate: "15mbit,overhead=10,cell=48,cell-overhead=5", aqm: codel, queue: 200kB}
  trace: {trace: link.trace, queue: 20}
  profile: {profile: profile.yaml, rate: 20mbit}
  built-in: {profile: ebert-willig}
  shared: {mac: "dcf:rts=500", rate: 24mbit, channel: "loss:p=10%"}
timeline:
  - {at: 0.5s, for: 0.1s, link: [loss, shared], outage: on}
  - {at: 1s, over: 0.5s, link: dot11g, channel: "dot11g:rate=54,snr=17dB"}
  - {at: 1s, link: jitter, forward-delay: 1ms}
