# A host leaves its access point at 10 m/s. Its rate falls step by step, until at about 63 m nothing gets through.
version: 1
mac: dcf:adapt=arf
phy: errors=nist
propagation: log-distance:exponent=4
queue: 50
stations:
  home:
    endpoint: tap:air@fadewire-home,address=192.0.2.1/24
  walker:
    endpoint: tap:air@fadewire-walker,address=192.0.2.2/24
    position:
      - 5,0 at 2s
      - 85,0 at 10s
