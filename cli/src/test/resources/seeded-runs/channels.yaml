# Every channel model and BPA shape on a link, and changes of each while frames flow.
seed: 11
duration: 1s
rate: 20mbit
traffic: poisson:rate=1200/s,bytes=600
links:
  loss: {channel: "loss:p=5%"}
  correlated: {channel: "loss:p=5%,correlation=40%,before-rate", rate: 5mbit, queue: 10}
  ber: {channel: "ber:p=3e-5", damaged: deliver}
  gemodel: {channel: "gemodel:p=2%,r=30%,loss-bad=80%,loss-good=0.1%"}
  four-state: {channel: "four-state:p13=2%,p31=30%,p32=10%,p23=40%,p14=1%,before-rate"}
  gilbert-elliott: {channel: "gilbert-elliott:good=2ms,bad=100us,ber-good=1e-6,ber-bad=1e-3"}
  rayleigh: {channel: "rayleigh:snr=14dB,thresholds=3dB/8dB/14dB,doppler=200Hz"}
  walking: {channel: "rayleigh:snr=9dB,thresholds=5dB,speed=5km/h"}
  cck: {channel: "dot11g:rate=11,snr=5dB", bpa: "erf:scale=0.2,stretch=2,ttl=20ms"}
  union-bound: {channel: "dot11g:rate=54,snr=18dB", bpa: "ideal:up=0.1,down=0.3"}
  nist: {channel: "dot11g:rate=24,distance=80m,exponent=3,errors=nist,power=16dBm,noise-figure=6dB", bpa: "linear:slope=0.05"}
  fading: {channel: "dot11g:rate=12,snr=8dB,fading=rayleigh,frequency=2437MHz", bpa: "table:-2=-0.3,-1=-0.2,1=0.1"}
timeline:
  - {at: 200ms, link: loss, channel: "loss:p=5%"}
  - {at: 300ms, link: loss, channel: "loss:p=0.05"}
  - {at: 400ms, for: 100ms, link: [loss, cck], seed: 12}
  - {at: 300ms, over: 300ms, link: gemodel, channel: "gemodel:p=9%,r=20%,loss-bad=90%,loss-good=1%"}
  - {at: 300ms, over: 300ms, link: gilbert-elliott, channel: "gilbert-elliott:good=1ms,bad=300us,ber-good=1e-6,ber-bad=1e-3"}
  - {at: 500ms, for: 200ms, link: [rayleigh, correlated], channel: "ber:p=1e-4"}
  - {at: 600ms, over: 200ms, link: union-bound, bpa: "ideal:up=0.3,down=0.1"}
  - {at: 700ms, link: fading, bpa: none}
