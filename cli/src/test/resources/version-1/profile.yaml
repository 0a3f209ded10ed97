version: 1
netem: delay 3ms 1ms distribution pareto loss state 2% 30% 10% 40% 1%
forward-rate: 20mbit
reverse-delay: 9ms
