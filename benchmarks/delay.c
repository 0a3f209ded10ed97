// What this machine allows: it delays frames from the TAP "left" to "right" by 5 ms, and sleeps and spins as Fadewire
// does.
//   delay MEGABYTES    it holds so much memory, since a virtual machine may stall a process by its size
#include <errno.h>
#include <poll.h>
#include <sys/prctl.h>
#include <time.h>

#include "devices.h"

enum { kDelayNanos = 5000000, kSpinNanos = 100000, kSlots = 1024 };

static struct Slot {
    long due;
    ssize_t length;
    char bytes[2048];
} slots[kSlots];

static long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000 + time.tv_nsec;
}

static char* volatile ballast;

int main(int argc, char* argv[]) {
    size_t bytes = argc > 1 ? atof(argv[1]) * 1e6 : 0;
    ballast = malloc(bytes);
    memset(ballast, 1, bytes);

    struct pollfd left = {openTap("left", O_NONBLOCK, 0), POLLIN, 0};
    int right = openTap("right", O_NONBLOCK, 0);
    checked(prctl(PR_SET_TIMERSLACK, 1), "timer slack");
    for (unsigned taken = 0, sent = 0;;) {
        struct Slot* first = &slots[sent % kSlots];
        struct Slot* next = &slots[taken % kSlots];
        long sleep = first->due - kSpinNanos - now();
        struct timespec timeout = {0, sleep > 0 ? sleep : 0};
        if (ppoll(&left, 1, taken == sent ? NULL : &timeout, NULL) > 0 && taken - sent < kSlots &&
            (next->length = read(left.fd, next->bytes, sizeof next->bytes)) > 0) {
            next->due = now() + kDelayNanos;
            taken++;
        }
        if (taken != sent && first->due <= now()) {
            sent++;
            if (write(right, first->bytes, first->length) < 0 && errno != EIO) {
                return 1;
            }
        }
    }
}
