// The floor: it copies frames between the TAPs "left" and "right", with TCP offload, and does nothing else.
#include <poll.h>

#include "devices.h"

enum { kBatch = 32 };

int main(void) {
    static char frame[1 << 17];
    struct pollfd taps[2] = {{openTap("left", O_NONBLOCK, IFF_VNET_HDR), POLLIN, 0},
                             {openTap("right", O_NONBLOCK, IFF_VNET_HDR), POLLIN, 0}};
    for (int side = 0; side < 2; side++) {
        checked(ioctl(taps[side].fd, TUNSETOFFLOAD, TUN_F_CSUM | TUN_F_TSO4 | TUN_F_TSO6 | TUN_F_TSO_ECN), "offload");
    }
    while (poll(taps, 2, -1) > 0) {
        for (int side = 0; side < 2; side++) {
            for (int count = 0; count < kBatch && taps[side].revents != 0; count++) {
                ssize_t length = read(taps[side].fd, frame, sizeof frame);
                if (length <= 0 || write(taps[1 - side].fd, frame, length) < 0) {
                    break;
                }
            }
        }
    }
}
