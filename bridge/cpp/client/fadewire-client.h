// A simulator's connection to Fadewire. It is these three headers, needs C++17 and POSIX, and starts no thread.
//
// A simulator keeps one rule, under either clock: it runs only events before horizon().
//
//     while (!client.hasEnded()) {
//         if (nextEventTime() < client.horizon()) {
//             runNextEvent();  // which may call client.send()
//         } else {
//             client.advance(nextEventTime(), scheduleReception);
//         }
//     }
//
// In lockstep the horizon comes from Fadewire, and in real time from the wall clock.
#ifndef FADEWIRE_CLIENT_H
#define FADEWIRE_CLIENT_H

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <deque>
#include <exception>
#include <functional>
#include <iostream>

#include "fadewire-socket.h"

namespace fadewire {

class Client {
  public:
    // Schedules a frame's arrival at frame.time, which is never in the simulator's past. It must copy the bytes.
    using Receiver = std::function<void(const Frame&)>;

    // Schedules a change of the carrier at carrier.time, which is never in the simulator's past either.
    using Sensor = std::function<void(const Carrier&)>;

    // An empty token is taken from FADEWIRE_TOKEN. Time 0 is now.
    Client(const std::string& address, Hello hello) : socket_(address) {
        if (const char* token = std::getenv("FADEWIRE_TOKEN"); token != nullptr && hello.token.empty()) {
            hello.token = token;
        }
        batch_.hello(hello);
        std::optional<Reader> answer = exchange(Type::kWelcome);
        if (!answer) {
            throw Error("it ended the run before it began");
        }
        welcome_ = answer->welcome();
        horizon_ = isLockstep() ? welcome_.horizon : 1;
        origin_ = std::chrono::steady_clock::now();
    }

    ~Client() {
        if (std::uncaught_exceptions() == 0) {
            end();
        }
    }

    bool isLockstep() const { return welcome_.clock == Clock::kLockstep; }

    // The least time that a frame takes, in lockstep.
    Nanos lookahead() const { return welcome_.lookahead; }

    Nanos horizon() const { return horizon_; }

    // For a MAC on shared air. The sensor is called from advance().
    void onCarrier(Sensor sensor) { sense_ = std::move(sensor); }

    // Whether the run is over.
    bool hasEnded() const { return hasEnded_; }

    void send(const Frame& frame) {
        if (isDone_) {
            throw Error("a frame was sent after the run had ended for lack of events; give the first part a stop time");
        }
        batch_.frame(Type::kFrame, frame);
        flushIfDue();
    }

    // The fate of a frame whose reception ends at frame.time, in the flags kLost and kDamaged.
    Radio ask(const Frame& frame) {
        batch_.frame(Type::kAsk, frame);
        std::optional<Reader> answer = exchange(Type::kFate);
        return answer ? answer->frame().radio : Radio{};
    }

    void move(Nanos time, std::uint16_t station, double x, double y, double z) {
        batch_.move(time, station, x, y, z);
        flushIfDue();
    }

    // Waits until something may run: the next event, at or after horizon() or at kNever, or a frame that comes before
    // it. After about `patience` of real time it may return with nothing changed, so that a user interface stays alive.
    void advance(Nanos next, const Receiver& receive, Nanos patience = kNever) {
        if (isLockstep()) {
            awaitGrant(next, receive, patience);
        } else {
            awaitWallClock(next, receive, patience);
        }
    }

    // Leaves the run in good order. In lockstep, the others go on.
    void end() { leave(Type::kEnd, ""); }

    // Leaves the run with an error. In lockstep, that ends it for all.
    void fail(const std::string& reason) { leave(Type::kError, reason); }

  private:
    static constexpr std::size_t kBatchBytes = 1 << 18;
    static constexpr Nanos kReportInterval = 100000000;

    // A simulator that lags still looks at the socket this often, by its own clock.
    static constexpr Nanos kLongestStride = 1000000;

    // A frame that came while an answer was awaited.
    struct Kept {
        Frame frame;
        std::vector<std::uint8_t> bytes;
    };

    void awaitGrant(Nanos next, const Receiver& receive, Nanos patience) {
        if (!isWaiting_) {
            batch_.advance(next);
            flush();
            isWaiting_ = true;
        }
        while (std::optional<Reader> message = nextMessage(patience)) {
            if (message->type() == Type::kGrant) {
                horizon_ = message->time();
                isWaiting_ = false;
                return;
            }
            if (message->type() == Type::kFrame) {
                receive(message->frame());
                patience = kNever;  // the frame may not run before its grant has come
            } else if (message->type() == Type::kCarrier && sense_) {
                sense_(message->carrier());
                patience = kNever;
            }
        }
    }

    void awaitWallClock(Nanos next, const Receiver& receive, Nanos patience) {
        Nanos wait = std::clamp(next - wallClock(), Nanos(0), std::min(patience, kReportInterval));
        auto schedulable = [&](auto event) {
            event.time = std::max(horizon_ - 1, std::min(event.time, wallClock()));
            next = std::min(next, event.time);
            wait = 0;
            return event;
        };
        for (; !kept_.empty(); kept_.pop_front()) {
            kept_.front().frame.data = kept_.front().bytes.data();
            receive(schedulable(kept_.front().frame));
        }
        for (int count = 0; count < 1000; count++) {
            std::optional<Reader> message = nextMessage(wait);
            if (!message) {
                break;
            }
            if (message->type() == Type::kFrame) {
                receive(schedulable(message->frame()));
            } else if (message->type() == Type::kCarrier && sense_) {
                sense_(schedulable(message->carrier()));
            }
        }
        Nanos now = wallClock();
        horizon_ = std::max(horizon_, std::min(now - kLongestStride, next) + kLongestStride + 1);
        if (now - lastReport_ >= kReportInterval) {
            lastReport_ = now;
            batch_.advance(std::min(now, next));
            flush();
        }
    }

    // Sends the batch and waits for one kind of answer, unless the run ends first.
    std::optional<Reader> exchange(Type answer) {
        flush();
        while (std::optional<Reader> message = nextMessage(kNever)) {
            if (message->type() == answer) {
                return message;
            }
            if (message->type() == Type::kFrame) {
                Frame frame = message->frame();
                kept_.push_back({frame, {frame.data, frame.data + frame.size}});
            }
        }
        return std::nullopt;
    }

    // Deals with the messages that may come at any time.
    std::optional<Reader> nextMessage(Nanos patience) {
        while (!hasEnded_) {
            std::optional<Reader> message = socket_.receive(patience);
            if (message && message->type() == Type::kNotice) {
                std::cerr << "Fadewire: " << message->text() << std::endl;
            } else if (message && message->type() == Type::kError) {
                hasEnded_ = true;
                throw Error(message->text());
            } else if (message && message->type() == Type::kEnd) {
                hasEnded_ = true;
                std::string reason = message->text();
                isDone_ = reason.empty();
                if (!isDone_) {
                    std::cerr << "Fadewire: the simulation ends early: " << reason << std::endl;
                }
            } else {
                return message;
            }
        }
        return std::nullopt;
    }

    void leave(Type type, const std::string& reason) {
        batch_.text(type, reason);
        flush();
        try {
            // Closing with frames unread would reset the connection, and could take these last words with it.
            while (nextMessage(10 * kReportInterval)) {
            }
        } catch (const Error&) {
            // It is over either way.
        }
        hasEnded_ = true;
    }

    void flushIfDue() {
        if (!isLockstep() || batch_.bytes().size() >= kBatchBytes) {
            flush();
        }
    }

    void flush() {
        if (!hasEnded_) {
            socket_.send(batch_.bytes());
        }
        batch_.clear();
    }

    Nanos wallClock() const { return std::chrono::nanoseconds(std::chrono::steady_clock::now() - origin_).count(); }

    Socket socket_;
    Writer batch_;
    Welcome welcome_{};
    Nanos horizon_ = 0;
    bool isWaiting_ = false;
    bool hasEnded_ = false;
    bool isDone_ = false;
    std::chrono::steady_clock::time_point origin_;
    Nanos lastReport_ = 0;
    std::deque<Kept> kept_;
    Sensor sense_;
};

}  // namespace fadewire

#endif
