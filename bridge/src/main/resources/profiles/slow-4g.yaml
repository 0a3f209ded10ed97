# Source: the mobile preset in Lighthouse's docs/throttling.md: a round trip of 150 ms, 1.6 Mbit/s down and 750 kbit/s up.
version: 1
delay: 75ms
forward-rate: 750kbit
reverse-rate: 1.6mbit
