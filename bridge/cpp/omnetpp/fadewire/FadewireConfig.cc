#include "FadewireConfig.h"

#include <omnetpp.h>

#include "FadewireFlags.h"

using namespace omnetpp;

namespace fadewire {

Register_PerRunConfigOption(CFGID_FADEWIRE_ADDRESS, "fadewire-address", CFG_STRING, nullptr,
                            "Where Fadewire listens: PORT, HOST:PORT or the path of a Unix socket. Without it, the "
                            "simulation starts a Fadewire of its own, unless it has no options for one and another "
                            "listens on port 9000.");
Register_PerRunConfigOption(CFGID_FADEWIRE_OPTIONS, "fadewire-options", CFG_STRING, nullptr,
                            "Flags for the simulation's own Fadewire, such as `--rate 10mbit --channel loss:p=10%`.");
Register_PerRunConfigOption(CFGID_FADEWIRE_MIX_SEED, "fadewire-mix-seed", CFG_BOOL, "false",
                            "Mixes the run's seed set into a seed that Fadewire was given, so that runs differ.");
Register_PerRunConfigOption(CFGID_FADEWIRE_CLOCK, "fadewire-clock", CFG_STRING, "either",
                            "The clock that Fadewire must have: `realtime`, `lockstep` or `either`.");

namespace {

const std::string kUsualPort = "9000";

Clock clockNamed(const std::string& name) {
    if (name != "either" && name != "realtime" && name != "lockstep") {
        throw cRuntimeError("fadewire-clock is '%s'. Use realtime, lockstep or either", name.c_str());
    }
    return name == "either" ? Clock::kEither : name == "realtime" ? Clock::kRealTime : Clock::kLockstep;
}

// Fadewire follows RNG 0, whose own seed, if it has one, counts in place of the seed set.
Replication replicationOf(cConfiguration& config) {
    bool isLcg = dynamic_cast<cLCG32*>(getEnvir()->getRNG(0)) != nullptr;
    const char* ownSeed = config.getConfigValue(isLcg ? "seed-0-lcg32" : "seed-0-mt");
    const char* seedSet = getEnvir()->getConfigEx()->getVariable(CFGVAR_SEEDSET);
    bool hasOwnSeed = !opp_isempty(ownSeed);
    std::uint64_t run = cConfiguration::parseLong(hasOwnSeed ? ownSeed : seedSet, "0");
    return {hasOwnSeed ? 1u : 0u, run, run != 0, config.getAsBool(CFGID_FADEWIRE_MIX_SEED)};
}

// Nothing, if nobody listens there. Once a run has used that port, the later ones of the process must too.
std::unique_ptr<Client> joinUsualPort(const Hello& hello) {
    static bool wasUsed = false;
    try {
        auto client = std::make_unique<Client>(kUsualPort, hello);
        wasUsed = true;
        std::cerr << "Fadewire: no fadewire-address is set, so this run uses the Fadewire on port " << kUsualPort << "."
                  << std::endl;
        return client;
    } catch (const Error& error) {
        if (std::strstr(error.what(), "cannot connect to") == nullptr) {
            throw cRuntimeError(
                "%s (This is the program on port %s. For a Fadewire of the simulation's own, set "
                "fadewire-options.)",
                error.what(), kUsualPort.c_str());
        }
        if (wasUsed) {
            throw;
        }
        return nullptr;
    }
}

}  // namespace

std::unique_ptr<Client> connectAsConfigured(const std::vector<Station>& stations, const std::vector<Option>& options) {
    cConfiguration& config = *getEnvir()->getConfig();
    Hello hello{clockNamed(config.getAsString(CFGID_FADEWIRE_CLOCK)), "OMNeT++", "", stations};
    hello.options = parseFlags(config.getAsString(CFGID_FADEWIRE_OPTIONS), "fadewire-options", kAllStations, stations);
    hello.options.insert(hello.options.end(), options.begin(), options.end());
    hello.replication = replicationOf(config);
    hello.takesOpenHorizon = true;

    bool saysNothing = config.getConfigValue(CFGID_FADEWIRE_ADDRESS->getName()) == nullptr && hello.options.empty() &&
                       opp_isempty(std::getenv("FADEWIRE_SERVER"));
    bool mayUsePort = saysNothing && stations.front().role != Role::kPairs;
    if (std::unique_ptr<Client> client = mayUsePort ? joinUsualPort(hello) : nullptr) {
        return client;
    }
    if (saysNothing) {
        std::cerr << "Fadewire: " << (mayUsePort ? "nothing listens on port " + kUsualPort + " and " : "")
                  << "no fadewire-options are set, so this run has a Fadewire of its own, with a perfect channel."
                  << std::endl;
    }
    return std::make_unique<Client>(config.getAsString(CFGID_FADEWIRE_ADDRESS), hello);
}

}  // namespace fadewire
