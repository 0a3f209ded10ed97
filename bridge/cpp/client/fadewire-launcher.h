// Starts a Fadewire that belongs to this process, for simulations that are given no address.
#ifndef FADEWIRE_LAUNCHER_H
#define FADEWIRE_LAUNCHER_H

#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

#include <cstdlib>

#include "fadewire-socket.h"

extern "C" char** environ;

namespace fadewire {

// One `fadewire serve` makes all runs of the process, on a socket in a private folder. Its standard input is a pipe
// from here, and it ends when that closes: so it outlives no crash either. The program is $FADEWIRE, or else `fadewire`
// on the PATH. If $FADEWIRE_SERVER names the socket of a `fadewire serve`, that one is used, and none is started.
class Launcher {
  public:
    // Lets Fadewire start up while the model is built.
    static void prepare() {
        if (setting("FADEWIRE_SERVER").empty()) {
            instance().startIfNeeded();
        }
    }

    // Returns once it listens.
    static std::string address() {
        std::string shared = setting("FADEWIRE_SERVER");
        return shared.empty() ? instance().awaitSocket() : shared;
    }

    // The one that this process has started, or 0.
    static pid_t process() { return instance().isOwner() ? instance().child_ : 0; }

    Launcher(const Launcher&) = delete;
    Launcher& operator=(const Launcher&) = delete;

    // The wait is bounded, since a forked copy of this process may still hold the pipe.
    ~Launcher() {
        ::close(lifeline_);
        for (int waits = 0; waits < kMostWaitsAtExit && isOwner() && isRunning(); waits++) {
            ::usleep(kPollMicros);
        }
    }

  private:
    static constexpr int kPollMicros = 2000;
    static constexpr int kMostWaitsAtExit = 2000;

    Launcher() = default;

    static Launcher& instance() {
        static Launcher launcher;
        return launcher;
    }

    static std::string setting(const char* name, const std::string& otherwise = "") {
        const char* value = std::getenv(name);
        return value == nullptr || *value == '\0' ? otherwise : value;
    }

    static std::string program() { return setting("FADEWIRE", "fadewire"); }

    static Error cannotStart(const std::string& cause) {
        return Error("cannot start '" + program() + "': " + cause +
                     ". Put fadewire on the PATH, or set FADEWIRE to its path.");
    }

    std::string socket() const { return folder_ + "/socket"; }

    bool isOwner() const { return owner_ == ::getpid(); }

    bool isRunning() {
        if (child_ != 0 && (isOwner() ? ::waitpid(child_, nullptr, WNOHANG) : ::kill(child_, 0)) != 0) {
            child_ = 0;
            ::unlink(socket().c_str());  // in case it was killed
            ::rmdir(folder_.c_str());
        }
        return child_ != 0;
    }

    // The socket gets its name only when it listens.
    std::string awaitSocket() {
        if (!isAwaited_) {
            startIfNeeded();
        }
        isAwaited_ = false;
        while (isRunning()) {
            if (::access(socket().c_str(), F_OK) == 0) {
                return socket();
            }
            ::usleep(kPollMicros);
        }
        throw cannotStart("it ended before it was ready, and may have said why above");
    }

    void startIfNeeded() {
        if (isRunning()) {
            return;
        }
        makeFolder();
        int pipe[2];
        if (::pipe(pipe) != 0) {
            throw cannotStart(std::strerror(errno));
        }
        ::fcntl(pipe[0], F_SETFD, FD_CLOEXEC);
        ::fcntl(pipe[1], F_SETFD, FD_CLOEXEC);
        int failure = spawn(pipe[0]);
        ::close(pipe[0]);
        ::close(lifeline_);
        lifeline_ = pipe[1];
        owner_ = ::getpid();
        if (failure != 0) {
            child_ = 0;
            ::rmdir(folder_.c_str());
            throw cannotStart(std::strerror(failure));
        }
        isAwaited_ = true;
    }

    void makeFolder() {
        std::string temporary = setting("TMPDIR", "/tmp");
        bool fitsSocket = temporary.size() < sizeof(sockaddr_un::sun_path) / 2 && temporary[0] == '/';
        folder_ = (fitsSocket ? temporary : "/tmp") + "/fadewire-XXXXXX";
        if (::mkdtemp(folder_.data()) == nullptr) {
            throw Error("cannot make the folder " + folder_ + ": " + std::strerror(errno) + ". Set TMPDIR to another.");
        }
    }

    // In a process group of its own, so that Ctrl-C reaches the simulator alone, which then says how the run has ended.
    int spawn(int input) {
        posix_spawn_file_actions_t files;
        ::posix_spawn_file_actions_init(&files);
        ::posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
        ::posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
        posix_spawnattr_t attributes;
        ::posix_spawnattr_init(&attributes);
        ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        std::string words[] = {program(), "serve", "--private", socket()};
        char* arguments[] = {words[0].data(), words[1].data(), words[2].data(), words[3].data(), nullptr};
        int failure = ::posix_spawnp(&child_, arguments[0], &files, &attributes, arguments, environ);
        ::posix_spawnattr_destroy(&attributes);
        ::posix_spawn_file_actions_destroy(&files);
        return failure;
    }

    std::string folder_;
    pid_t owner_ = 0;
    pid_t child_ = 0;
    int lifeline_ = -1;
    bool isAwaited_ = false;  // it was started for a run that has yet to connect, so a failure is not tried again
};

}  // namespace fadewire

#endif
