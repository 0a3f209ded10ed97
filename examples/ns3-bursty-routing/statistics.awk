# Reads bursty-routing.csv into samples, and gives their means with 95% confidence intervals.
BEGIN {
    FS = ","
    split("plain ideal positive negative", kinds, " ")
}

# A setting is "0.3" on the diamond, and "udp" or "tcp" on the random network.
NR > 1 {
    setting = $1 == "diamond" ? $3 : $2
    if ($1 == "diamond" && !(setting in runs)) successes[++success_count] = setting
    runs[setting] = $5 > runs[setting] ? $5 : runs[setting]
    value["delivered", setting, $4, $5] = 100 * $6
    value["breaks", setting, $4, $5] = $7
    add("delivered" SUBSEP setting SUBSEP $4, 100 * $6)
    add("breaks" SUBSEP setting SUBSEP $4, $7)
}

function add(sample, x) {
    count[sample]++
    sum[sample] += x
    squares[sample] += x * x
}

function mean(sample) {
    return sum[sample] / count[sample]
}

# Half the width of the interval.
function margin(sample,    n, variance) {
    n = count[sample]
    variance = (squares[sample] - n * mean(sample) ^ 2) / (n - 1)
    return variance > 0 ? student(n - 1) * sqrt(variance / n) : 0
}

# The 97.5% quantile of Student's t, from 5 degrees of freedom on by Abramowitz and Stegun's series 26.7.5.
function student(degrees,    few, z) {
    split("12.706 4.303 3.182 2.776", few, " ")
    if (degrees < 5) return few[degrees]
    z = 1.959964
    return z + (z ^ 3 + z) / (4 * degrees) + (5 * z ^ 5 + 16 * z ^ 3 + 3 * z) / (96 * degrees ^ 2) \
        + (3 * z ^ 7 + 19 * z ^ 5 + 17 * z ^ 3 - 15 * z) / (384 * degrees ^ 3)
}
