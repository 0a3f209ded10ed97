# Prints the tables, and says whether the paper's findings hold.
END {
    print "Means with 95% confidence intervals\n"
    heading("Diamond: packets delivered in %, over " runs[successes[1]] " runs", "frame success")
    for (i = 1; i <= success_count; i++) row(successes[i], "delivered", successes[i])
    heading("\n50 random nodes, over " runs["udp"] " runs", "")
    row("UDP delivered, %", "delivered", "udp")
    row("UDP route breaks", "breaks", "udp")
    row("TCP delivered, %", "delivered", "tcp")
    row("TCP route breaks", "breaks", "tcp")

    # Runs of the same number share their topology, so they are compared in pairs.
    for (run = 1; run <= runs[successes[1]]; run++) {
        gain = on_diamond("positive", run) - on_diamond("plain", run)
        loss = on_diamond("plain", run) - on_diamond("negative", run)
        add("outweigh", loss - gain)
        add("prevail", on_diamond("plain", run) - on_diamond("ideal", run))
    }
    print "\nThe paper's findings, each with the difference that it needs to be above 0"
    verdict("Negative bursts cost more than positive ones gain", "outweigh", "points")
    verdict("With both, delivery is below plain", "prevail", "points")
    more_breaks("udp")
    more_breaks("tcp")
}

function heading(title, first,    k) {
    printf "%s\n%-18s", title, first
    for (k = 1; k <= 4; k++) printf "%17s", kinds[k]
    print ""
}

function row(label, measure, setting,    k, sample) {
    printf "%-18s", label
    for (k = 1; k <= 4; k++) {
        sample = measure SUBSEP setting SUBSEP kinds[k]
        printf "%17s", sprintf("%.1f +- %4.1f", mean(sample), margin(sample))
    }
    print ""
}

# The mean over all chances of success.
function on_diamond(kind, run,    i, total) {
    for (i = 1; i <= success_count; i++) total += value["delivered", successes[i], kind, run]
    return total / success_count
}

function more_breaks(transport,    k, run, sample) {
    for (k = 2; k <= 4; k++) {
        sample = transport kinds[k]
        for (run = 1; run <= runs[transport]; run++) {
            add(sample, value["breaks", transport, kinds[k], run] - value["breaks", transport, "plain", run])
        }
        verdict("More route breaks with " kinds[k] " links and " toupper(transport), sample, "breaks")
    }
}

function verdict(finding, sample, unit,    word) {
    word = mean(sample) - margin(sample) > 0 ? "holds" : mean(sample) + margin(sample) < 0 ? "does not hold" : "undecided"
    printf "%-52s%-15s%7.1f +- %.1f %s\n", finding, word, mean(sample), margin(sample), unit
}
