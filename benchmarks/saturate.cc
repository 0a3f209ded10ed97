// Sends batches of frames as fast as they come back, and prints thousands of frames a second.
//   saturate fadewire|echo ADDRESS BYTES FRAMES_IN_A_BATCH
// With "echo", the peer is a child process that only copies bytes back. The messages and their batches are the same.
#include <sys/wait.h>

#include "fadewire-client.h"

using namespace fadewire;

static constexpr Nanos kWindow = 1000000;

static void echoOnce(int listener) {
    int fd = accept(listener, nullptr, nullptr);
    std::vector<char> bytes(1 << 18);
    for (ssize_t count; (count = read(fd, bytes.data(), bytes.size())) > 0;) {
        if (write(fd, bytes.data(), count) != count) {
            return;
        }
    }
}

static void startEcho(const std::string& path) {
    sockaddr_un address{AF_UNIX, {}};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    int listener = socket(AF_UNIX, SOCK_STREAM, 0);
    if (bind(listener, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 || listen(listener, 1) != 0) {
        throw Error("cannot listen on " + path);
    }
    if (fork() == 0) {
        echoOnce(listener);
        _exit(0);
    }
}

int main(int, char* argv[]) {
    bool isEcho = std::string(argv[1]) == "echo";
    std::vector<std::uint8_t> bytes(std::stoi(argv[3]), 0x88);
    int framesInBatch = std::stoi(argv[4]);
    if (isEcho) {
        startEcho(argv[2]);
    }
    Socket socket(argv[2]);
    Writer batch;
    batch.hello({Clock::kLockstep, "saturate", "", {{"a"}, {"b"}}});
    socket.send(batch.bytes());
    socket.receive(kNever);

    // Each batch is sent at the start of its window, and arrives at the start of the next.
    Nanos now = 0;
    auto runFor = [&](double seconds) {
        auto start = std::chrono::steady_clock::now();
        std::chrono::duration<double> spent{};
        long frames = 0;
        for (; spent.count() < seconds; spent = std::chrono::steady_clock::now() - start) {
            batch.clear();
            for (int i = 0; i < framesInBatch; i++) {
                batch.frame(Type::kFrame, {now, 0, Kind::kEthernet, {}, bytes.data(), bytes.size()});
            }
            batch.advance(now += kWindow);
            socket.send(batch.bytes());
            for (Reader message = *socket.receive(kNever); message.type() == Type::kFrame;
                 message = *socket.receive(kNever)) {
                frames += message.frame().size == bytes.size();
            }
        }
        return frames / spent.count();
    };
    runFor(2);  // for the JIT
    std::cout << runFor(2) / 1e3 << std::endl;
    batch.clear();
    batch.text(Type::kEnd, "");
    socket.send(batch.bytes());
    socket.receive(kNever);
}
