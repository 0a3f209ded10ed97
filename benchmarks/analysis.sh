#!/bin/bash
# estimate beside a plain run, two workers beside one, and fit on ten million frames.
source ./common
../scripts/install-packages jq

# estimate ERROR OPTIONS...: a probability of 5.9e-10.
estimate() {
    "$fadewire" estimate --rate 10mbit --traffic poisson:load=0.8 --event 'queue>=50' --time-limit 10min --json --error "$@"
}

two_at_once() {
    estimate "$@" &
    estimate "$@"
    wait $!
}

awk 'BEGIN { srand(1); for (i = 0; i < 1e7; i++) { if (rand() < (bad ? 0.1 : 0.02)) bad = !bad; print (rand() < (bad ? 0.7 : 0.03) ? 0 : 1) } }' \
    >"$scratch/trace"

for round in $(seq "$rounds"); do
    estimate 5% --seed "$round" >"$scratch/result"
    record seconds "$(jq .seconds "$scratch/result")"
    record gain "$(jq '.plain_frames / .frames' "$scratch/result")"
    record one "$(seconds_of estimate 1.5% --seed 1 --workers 1)"
    record two "$(seconds_of estimate 1.5% --seed 1 --workers 2)"
    record apart "$(calculate "$(seconds_of two_at_once 1.5% --seed 1 --workers 1) / 2")"
    record fit "$(seconds_of "$fadewire" fit "$scratch/trace")"
done

echo "A probability of 5.9e-10 to 5%"
show seconds "s"
show gain "times fewer frames than a plain run"
echo "The same to 1.5%"
show one "one worker, s"
show two "two workers, s"
ratio one two "two workers over one"
ratio one apart "two processes over one: what the cores give"
echo "fit"
show fit "ten million frames, s"
