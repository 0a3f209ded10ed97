# Left and right both reach the middle, and cannot hear each other. To try it without hosts:
#   ./fadewire simulate examples/hidden-terminal/scenario.yaml --mac dcf:rts=500
version: 1
rate: 24mbit
propagation: log-distance:exponent=4
queue: 100
traffic: saturated:bytes=1500
stations:
  middle:
    endpoint: tap:air@fadewire-middle,address=192.0.2.1/24
    position: 0,0
  left:
    endpoint: tap:air@fadewire-left,address=192.0.2.2/24
    position: -40,0
  right:
    endpoint: tap:air@fadewire-right,address=192.0.2.3/24
    position: 40,0
