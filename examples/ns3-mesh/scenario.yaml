# A wire from each real host to its gateway, and between the gateways a mesh in which each node hears only its neighbours.
version: 1
links:
  west: {a: 'tap:wire@fadewire-west,address=192.0.2.2/24', b: 'sim:0'}
  east: {a: 'tap:wire@fadewire-east,address=198.51.100.2/24', b: 'sim:0'}
stations:
  node0: &mesh {endpoint: 'sim:0', rate: 12mbit, propagation: 'log-distance:exponent=3.8'}
  node1: *mesh
  node2: *mesh
  node3: *mesh
