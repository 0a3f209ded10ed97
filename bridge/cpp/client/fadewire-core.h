// Lets a simulator and its own Fadewire take turns on one core.
#ifndef FADEWIRE_CORE_H
#define FADEWIRE_CORE_H

#include <dirent.h>
#include <sched.h>
#include <sys/types.h>

#include <cstdlib>
#include <string>

namespace fadewire {

// In lockstep only one of the two runs at a time. Linux would wake the other on an idle core, which takes longer than
// most answers do. So while this object lives, the calling thread stays on its core, and the process is moved there. In
// between, Linux is free to move the simulator. It is only for speed, so a failure is ignored, and elsewhere it does
// nothing.
class SharedCore {
  public:
    SharedCore(const SharedCore&) = delete;
    SharedCore& operator=(const SharedCore&) = delete;

#ifdef __linux__
    // The process is 0 for none. The caller keeps its core, which is -1 at first.
    SharedCore(pid_t process, int& itsCore) {
        int core = process == 0 ? -1 : ::sched_getcpu();
        if (core < 0 || core >= CPU_SETSIZE || ::sched_getaffinity(0, sizeof allowed_, &allowed_) != 0) {
            return;
        }
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(core, &one);
        isHeld_ = ::sched_setaffinity(0, sizeof one, &one) == 0;
        if (isHeld_ && core != itsCore) {
            itsCore = core;
            moveThreads(process, one);
        }
    }

    ~SharedCore() {
        if (isHeld_) {
            ::sched_setaffinity(0, sizeof allowed_, &allowed_);
        }
    }

  private:
    static void moveThreads(pid_t process, const cpu_set_t& cores) {
        if (DIR* threads = ::opendir(("/proc/" + std::to_string(process) + "/task").c_str())) {
            while (const dirent* entry = ::readdir(threads)) {
                if (pid_t thread = std::atoi(entry->d_name)) {
                    ::sched_setaffinity(thread, sizeof cores, &cores);
                }
            }
            ::closedir(threads);
        }
    }

    cpu_set_t allowed_;
    bool isHeld_ = false;
#else
    SharedCore(pid_t, int&) {}
#endif
};

}  // namespace fadewire

#endif
