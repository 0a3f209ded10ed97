// A simulator's connection to Fadewire. It is the headers in this folder, needs C++17 and POSIX, and starts no thread.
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
#include <climits>
#include <cstdlib>
#include <deque>
#include <exception>
#include <functional>
#include <iostream>

#include "fadewire-core.h"
#include "fadewire-launcher.h"
#include "fadewire-socket.h"

namespace fadewire {

class Client {
  public:
    // Schedules a frame's arrival at frame.time, which is never in the simulator's past. It must copy the bytes.
    using Receiver = std::function<void(const Frame&)>;

    // Schedules a change of the carrier at carrier.time, which is never in the simulator's past either.
    using Sensor = std::function<void(const Carrier&)>;

    // With an empty address, the run is made from the options in the hello, by the Launcher's Fadewire. An empty token
    // is taken from FADEWIRE_TOKEN, and an empty folder is the working directory. Time 0 is now.
    Client(const std::string& address, Hello hello)
        : socket_(address.empty() ? Launcher::address() : address, kNewestVersion),
          batch_(kNewestVersion),
          takesOpenHorizon_(hello.takesOpenHorizon),
          runsFree_(std::none_of(hello.stations.begin(), hello.stations.end(),
                                 [](const Station& station) { return station.role == Role::kFrames; })),
          counters_(hello.stations.size()) {
        if (char folder[PATH_MAX]; hello.folder.empty() && ::getcwd(folder, sizeof folder) != nullptr) {
            hello.folder = folder;
        }
        if (const char* token = std::getenv("FADEWIRE_TOKEN"); token != nullptr && hello.token.empty()) {
            hello.token = token;
        }
        batch_.hello(hello);
        std::optional<Reader> answer = exchange(Type::kWelcome);
        if (!answer) {
            throw Error("it ended the run before it began");
        }
        welcome_ = answer->welcome();
        ownFadewire_ = address.empty() ? Launcher::process() : 0;
        hasSharedAir_ = std::count(welcome_.sharesAir.begin(), welcome_.sharesAir.end(), true) > 0;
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

    // Whether it never has to advance(): in lockstep, and if Fadewire carries none of its frames.
    bool runsFree() const { return isLockstep() && runsFree_; }

    // Whether a station is on shared air, which alone has a carrier and tells when a transmission has ended.
    bool sharesAir(std::uint16_t station) const { return welcome_.sharesAir.at(station); }

    // For a MAC on shared air. The sensor is called from advance().
    void onCarrier(Sensor sensor) { sense_ = std::move(sensor); }

    // Schedules the end of a station's own transmission at frame.time. A station that brings its own MAC gets one for
    // each frame. An Ethernet station gets one, with Radio::kLost, only for a frame that Fadewire's MAC has given up.
    void onSent(Receiver receiver) { sent_ = std::move(receiver); }

    // Tells that no more copies of the frame with this tag will come.
    void onRelease(std::function<void(std::uint64_t)> release) { release_ = std::move(release); }

    // Whether the run is over.
    bool hasEnded() const { return hasEnded_; }

    // Why Fadewire has cut a lockstep run short. It is empty after a normal end.
    const std::string& endReason() const { return endReason_; }

    // With Role::kPairs, this announces an MPDU as its PPDU starts, and needs a tag that no other frame has.
    void send(const Frame& frame) {
        if (isDone_) {
            throw Error("a frame was sent after the run had ended for lack of events; give the first part a stop time");
        }
        requireNotWaiting();
        batch_.frame(Type::kFrame, frame);
        if (takesOpenHorizon_ && hasSharedAir_ && isLockstep()) {
            horizon_ = std::min(horizon_, frame.time + 1);
        }
        flushIfDue();
    }

    // The fate of a frame whose reception ends at frame.time, in the flags kLost and kDamaged.
    Radio ask(const Frame& frame) {
        requireNotWaiting();
        batch_.frame(Type::kAsk, frame);
        return awaitFate();
    }

    // The same for a station with Role::kPairs.
    Radio hear(const Hearing& hearing) {
        requireNotWaiting();
        batch_.hear(hearing);
        return awaitFate();
    }

    // On shared air, the station goes on from there at this velocity.
    void move(Nanos time, std::uint16_t station, double x, double y, double z, const Vector3& velocity = {}) {
        requireNotWaiting();
        batch_.move(time, station, x, y, z, velocity);
        flushIfDue();
    }

    // Each station's counters: as they are now, or as they were at the end. After an error they may be empty.
    const std::vector<Counters>& counters() {
        if (!hasEnded_ && !isWaiting_) {
            batch_.count();
            for (std::size_t left = counters_.size(); left > 0 && exchange(Type::kCounters); left--) {
            }
        }
        return counters_;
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

    // Leaves the run in good order. In lockstep, the others go on. It returns false, and says why on standard error, if
    // Fadewire answers with an error, as it does when it cannot write a capture.
    bool end() {
        std::string failure = leave(Type::kEnd, "");
        if (!failure.empty()) {
            std::cerr << failure << std::endl;
        }
        return failure.empty();
    }

    // Leaves the run with an error. In lockstep, that ends it for all.
    void fail(const std::string& reason) { leave(Type::kError, reason); }

  private:
    static constexpr std::size_t kBatchBytes = 1 << 18;
    static constexpr Nanos kReportInterval = 100000000;

    // A simulator that lags still looks at the socket this often, by its own clock.
    static constexpr Nanos kLongestStride = 1000000;

    static constexpr Nanos kFarewellPatience = 30000000000;

    void requireNotWaiting() const {
        if (isWaiting_ && !hasEnded_) {
            throw Error("the simulator has acted while it waits for a new horizon; call advance() until it has one");
        }
    }

    Radio awaitFate() {
        std::optional<Reader> answer = exchange(Type::kFate);
        return answer ? answer->frame().radio : Radio{};
    }

    void awaitGrant(Nanos next, const Receiver& receive, Nanos patience) {
        SharedCore turn(ownFadewire_, itsCore_);
        if (!isWaiting_) {
            batch_.advance(next);
            flush();
            isWaiting_ = true;
        }
        auto schedulable = [&](auto event) {
            patience = kNever;  // the event may not run before its grant has come
            return event;
        };
        dispatchKept(receive, schedulable);
        while (std::optional<Reader> message = nextMessage(patience)) {
            if (message->type() == Type::kGrant) {
                horizon_ = message->time();
                isWaiting_ = false;
                return;
            }
            dispatch(*message, receive, schedulable);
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
        dispatchKept(receive, schedulable);
        for (int count = 0; count < 1000; count++) {
            std::optional<Reader> message = nextMessage(wait);
            if (!message) {
                break;
            }
            dispatch(*message, receive, schedulable);
        }
        Nanos now = wallClock();
        horizon_ = std::max(horizon_, std::min(now - kLongestStride, next) + kLongestStride + 1);
        if (now - lastReport_ >= kReportInterval) {
            lastReport_ = now;
            batch_.advance(std::min(now, next));
            flush();
        }
    }

    // Hands a message to its callback, after `schedulable` has fitted its time.
    template <typename Fit>
    void dispatch(Reader& message, const Receiver& receive, Fit& schedulable) {
        if (message.type() == Type::kFrame) {
            receive(schedulable(message.frame()));
        } else if (message.type() == Type::kCarrier && sense_) {
            sense_(schedulable(message.carrier()));
        } else if (message.type() == Type::kSent && sent_) {
            sent_(schedulable(message.frame()));
        } else if (message.type() == Type::kRelease && release_) {
            release_(message.tag());
        }
    }

    template <typename Fit>
    void dispatchKept(const Receiver& receive, Fit& schedulable) {
        for (; !kept_.empty(); kept_.pop_front()) {
            Reader message(kept_.front().data(), kept_.front().size(), kNewestVersion);
            dispatch(message, receive, schedulable);
        }
    }

    // Sends the batch and waits for one kind of answer, unless the run ends first.
    std::optional<Reader> exchange(Type answer) {
        SharedCore turn(ownFadewire_, itsCore_);
        flush();
        while (std::optional<Reader> message = nextMessage(kNever)) {
            if (message->type() == answer) {
                return message;
            }
            kept_.push_back(message->bytes());
        }
        return std::nullopt;
    }

    // Deals with the messages that may come at any time.
    std::optional<Reader> nextMessage(Nanos patience) {
        while (!hasEnded_) {
            std::optional<Reader> message = receiveOrEnd(patience);
            if (message && message->type() == Type::kNotice) {
                std::cerr << "Fadewire: " << message->text() << std::endl;
            } else if (message && message->type() == Type::kError) {
                hasEnded_ = true;
                throw Error(message->text());
            } else if (message && message->type() == Type::kEnd) {
                noteEnd(message->text());
            } else {
                if (message && message->type() == Type::kCounters) {
                    auto [station, counters] = message->counters();
                    counters_.at(station) = std::move(counters);
                }
                return message;
            }
        }
        return std::nullopt;
    }

    std::optional<Reader> receiveOrEnd(Nanos patience) {
        try {
            return socket_.receive(patience);
        } catch (const Error&) {
            hasEnded_ = true;
            throw;
        }
    }

    // In real time, stopping Fadewire is the usual way to end a run.
    void noteEnd(const std::string& reason) {
        hasEnded_ = true;
        isDone_ = reason.empty();
        if (!isDone_ && isLockstep()) {
            endReason_ = reason;
            std::cerr << "Fadewire: the simulation ends early: " << reason << std::endl;
        }
    }

    // Returns the error with which Fadewire has answered, if any.
    std::string leave(Type type, const std::string& reason) {
        batch_.text(type, reason);
        flush();
        std::string failure;
        try {
            // Closing with frames unread would reset the connection, and could take these last words with it.
            while (nextMessage(kFarewellPatience)) {
            }
        } catch (const Error& error) {
            failure = error.what();
        }
        hasEnded_ = true;
        return failure;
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
    bool takesOpenHorizon_;
    bool runsFree_;
    std::vector<Counters> counters_;
    bool hasSharedAir_ = false;
    pid_t ownFadewire_ = 0;
    int itsCore_ = -1;
    std::string endReason_;
    Welcome welcome_{};
    Nanos horizon_ = 0;
    bool isWaiting_ = false;
    bool hasEnded_ = false;
    bool isDone_ = false;
    std::chrono::steady_clock::time_point origin_;
    Nanos lastReport_ = 0;
    std::deque<std::vector<std::uint8_t>> kept_;  // messages that came while an answer was awaited
    Sensor sense_;
    Receiver sent_;
    std::function<void(std::uint64_t)> release_;
};

}  // namespace fadewire

#endif
