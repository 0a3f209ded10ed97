# The least delay over a geostationary satellite. Source: twice its height of 35,786 km, at the speed of light.
version: 1
delay: 238.7ms
