// A stream socket that carries Fadewire's messages. It needs POSIX alone.
#ifndef FADEWIRE_SOCKET_H
#define FADEWIRE_SOCKET_H

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <optional>

#include "fadewire-protocol.h"

namespace fadewire {

class Socket {
  public:
    // The address is PORT, HOST:PORT, [IPV6]:PORT or the path of a Unix socket, as after "sim:".
    explicit Socket(const std::string& address, std::uint16_t version = kVersion)
        : version_(version), buffer_(4 * kLongestMessage) {
        bool isNumber = address.find_first_not_of("0123456789") == std::string::npos;
        bool isPath = address.find('/') != std::string::npos || (!isNumber && address.find(':') == std::string::npos);
        std::string failure = isPath ? connectUnix(address) : connectTcp(isNumber ? "127.0.0.1:" + address : address);
        if (fd_ < 0) {
            throw Error("cannot connect to '" + address + "': " + failure +
                        ". Start it first, as in: fadewire link sim:" + address +
                        " ... That serves one run; for many, give no address, or use fadewire serve.");
        }
    }

    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;

    ~Socket() { ::close(fd_); }

    // A failure is left for receive() to report, after it has read the reason that Fadewire may have sent.
    void send(const std::vector<std::uint8_t>& bytes) {
        for (std::size_t sent = 0; sent < bytes.size();) {
            ssize_t count = ::send(fd_, bytes.data() + sent, bytes.size() - sent, MSG_NOSIGNAL);
            if (count < 0 && errno != EINTR) {
                return;
            }
            sent += count < 0 ? 0 : count;
        }
    }

    // The next message, valid until the next call; or nothing if none was whole in time, or a signal came.
    std::optional<Reader> receive(Nanos patience) {
        while (end_ - start_ < kLengthBytes || end_ - start_ - kLengthBytes < length()) {
            if (!awaitBytes(patience)) {
                return std::nullopt;
            }
            readBytes();
        }
        std::size_t size = length();
        start_ += kLengthBytes + size;
        return Reader(buffer_.data() + start_ - size, size, version_);
    }

  private:
    std::size_t length() const {
        std::uint32_t length;
        std::memcpy(&length, buffer_.data() + start_, sizeof length);
        if (ntohl(length) > kLongestMessage) {
            throw Error("the program at this address does not speak Fadewire's protocol");
        }
        return ntohl(length);
    }

    bool awaitBytes(Nanos patience) const {
        if (patience == kNever) {
            return true;
        }
        fd_set readable;
        FD_ZERO(&readable);
        FD_SET(fd_, &readable);
        timespec timeout{patience / 1000000000, patience % 1000000000};
        return ::pselect(fd_ + 1, &readable, nullptr, nullptr, &timeout, nullptr) > 0;
    }

    void readBytes() {
        std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
        end_ -= start_;
        start_ = 0;
        ssize_t count = ::read(fd_, buffer_.data() + end_, buffer_.size() - end_);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            throw Error("it has gone away without a word; see its own messages");
        }
        end_ += count < 0 ? 0 : count;
    }

    // These three return why they failed, and set fd_ if they did not.
    std::string connectUnix(const std::string& path) {
        sockaddr_un address{};
        address.sun_family = AF_UNIX;
        if (path.size() >= sizeof address.sun_path) {
            return "the path is too long for a socket";
        }
        path.copy(address.sun_path, path.size());
        return connectTo(reinterpret_cast<sockaddr*>(&address), sizeof address);
    }

    std::string connectTcp(const std::string& hostAndPort) {
        std::size_t colon = hostAndPort.rfind(':');
        std::size_t bracket = hostAndPort[0] == '[' ? 1 : 0;
        std::string host = hostAndPort.substr(bracket, colon - 2 * bracket);
        addrinfo wanted{};
        wanted.ai_socktype = SOCK_STREAM;
        addrinfo* found = nullptr;
        if (int code = ::getaddrinfo(host.c_str(), hostAndPort.c_str() + colon + 1, &wanted, &found)) {
            return ::gai_strerror(code);
        }
        std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, ::freeaddrinfo);
        std::string failure;
        for (addrinfo* each = found; each != nullptr && fd_ < 0; each = each->ai_next) {
            failure = connectTo(each->ai_addr, each->ai_addrlen);
        }
        int on = 1;
        ::setsockopt(fd_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        return failure;
    }

    std::string connectTo(const sockaddr* address, socklen_t size) {
        int fd = ::socket(address->sa_family, SOCK_STREAM, 0);
        ::fcntl(fd, F_SETFD, FD_CLOEXEC);  // or a program that the model starts would hide the model's crash
        if (fd >= 0 && fd < FD_SETSIZE && ::connect(fd, address, size) == 0) {
            fd_ = fd;
            return "";
        }
        std::string failure = std::strerror(fd < FD_SETSIZE ? errno : EMFILE);
        ::close(fd);
        return failure;
    }

    int fd_ = -1;
    std::uint16_t version_;
    std::vector<std::uint8_t> buffer_;
    std::size_t start_ = 0;
    std::size_t end_ = 0;
};

}  // namespace fadewire

#endif
