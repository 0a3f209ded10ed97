# Draws the means and their intervals as SVG, in three panels.
END {
    split("#444444 #0072b2 #009e73 #d55e00", colours, " ")
    top = 60
    height = 240
    print "<svg xmlns='http://www.w3.org/2000/svg' width='960' height='360' font-family='sans-serif' font-size='13'>"
    print "<rect width='960' height='360' fill='white'/>"
    for (k = 1; k <= 4; k++) {
        printf "<circle cx='%d' cy='16' r='5' fill='%s'/>\n", 220 + 100 * k, colours[k]
        text(230 + 100 * k, 20, kinds[k], "start")
    }
    panel(50, 380, 100, "Diamond: packets delivered, %")
    text(240, top + height + 42, "chance of a data frame on each link", "middle")
    for (i = 1; i <= success_count; i++) text(50 + 380 * successes[i], top + height + 20, successes[i], "middle")
    for (k = 1; k <= 4; k++) curve(k)
    panel(490, 190, 100, "50 nodes: packets delivered, %")
    by_transport(490, "delivered")
    panel(740, 190, breaks_scale(), "50 nodes: route breaks")
    by_transport(740, "breaks")
    print "</svg>"
}

function text(x, y, words, anchor) {
    printf "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, words
}

function y_of(x) {
    return top + height * (1 - (x < 0 ? 0 : x > scale ? scale : x) / scale)
}

function panel(left, width, most, title,    tick) {
    scale = most
    text(left + width / 2, top - 12, title, "middle")
    for (tick = 0; tick <= most; tick += most / 5) {
        printf "<path d='M%d %.1fh%d' stroke='#dddddd'/>\n", left, y_of(tick), width
        text(left - 6, y_of(tick) + 4, tick, "end")
    }
}

function point(x, sample, k) {
    printf "<path d='M%.1f %.1fV%.1f' stroke='%s'/>\n", x, y_of(mean(sample) - margin(sample)),
        y_of(mean(sample) + margin(sample)), colours[k]
    printf "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>\n", x, y_of(mean(sample)), colours[k]
}

function curve(k,    i, sample, points) {
    for (i = 1; i <= success_count; i++) {
        sample = "delivered" SUBSEP successes[i] SUBSEP kinds[k]
        point(50 + 380 * successes[i], sample, k)
        points = points sprintf(" %.1f,%.1f", 50 + 380 * successes[i], y_of(mean(sample)))
    }
    printf "<polyline points='%s' fill='none' stroke='%s'/>\n", points, colours[k]
}

function by_transport(left, measure,    k) {
    text(left + 50, top + height + 20, "UDP", "middle")
    text(left + 140, top + height + 20, "TCP", "middle")
    for (k = 1; k <= 4; k++) {
        point(left + 15 + 14 * k, measure SUBSEP "udp" SUBSEP kinds[k], k)
        point(left + 105 + 14 * k, measure SUBSEP "tcp" SUBSEP kinds[k], k)
    }
}

# The least 5 times a power of two that has room for all.
function breaks_scale(    most, sample) {
    most = 5
    for (sample in count) {
        while (sample ~ /^breaks.(udp|tcp)/ && mean(sample) + margin(sample) > most) most *= 2
    }
    return most
}
