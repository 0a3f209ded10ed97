#include "FadewireFlags.h"

#include <algorithm>
#include <cctype>
#include <utility>

namespace fadewire {

namespace {

// As a shell splits them, with quotes and backslashes, but without any expansion.
std::vector<std::string> splitWords(const std::string& text, const std::string& origin) {
    std::vector<std::string> words;
    bool isInWord = false;
    char quote = 0;
    for (std::size_t i = 0; i < text.size(); i++) {
        char letter = text[i];
        if (quote == 0 && std::isspace(static_cast<unsigned char>(letter))) {
            isInWord = false;
            continue;
        }
        if (!std::exchange(isInWord, true)) {
            words.emplace_back();
        }
        bool escapes = letter == '\\' && i + 1 < text.size() &&
                       (quote == 0 || (quote == '"' && (text[i + 1] == '"' || text[i + 1] == '\\')));
        if (escapes) {
            words.back() += text[++i];
        } else if (quote == 0 ? letter == '\'' || letter == '"' : letter == quote) {
            quote = quote == 0 ? letter : 0;
        } else {
            words.back() += letter;
        }
    }
    if (quote != 0) {
        throw Error(origin + " has a quote (" + quote + ") that never ends. Close it");
    }
    return words;
}

bool isFlag(const std::string& word) {
    return word.size() > 2 && word.compare(0, 2, "--") == 0;
}

std::uint16_t numberOf(const std::string& name, const std::string& origin, const std::vector<Station>& stations) {
    auto found = std::find_if(stations.begin(), stations.end(), [&](const Station& each) { return each.name == name; });
    if (found == stations.end()) {
        throw Error(origin + " has --receiver '" + name + "', which is no station. Give a name such as '" +
                    stations.front().name + "'");
    }
    return found - stations.begin();
}

}  // namespace

std::vector<Option> parseFlags(const std::string& text, const std::string& origin, std::uint16_t station,
                               const std::vector<Station>& stations) {
    std::vector<std::string> words = splitWords(text, origin);
    std::vector<Option> options;
    std::uint16_t receiver = kAllStations;
    for (std::size_t i = 0; i < words.size(); i++) {
        if (!isFlag(words[i])) {
            throw Error(origin + " has '" + words[i] +
                        "' where a flag belongs. Write it as in: --rate 10mbit --filter 'udp port 7'");
        }
        std::size_t equals = words[i].find('=');
        std::string key = words[i].substr(2, equals - 2);
        if (equals == std::string::npos && (i + 1 == words.size() || isFlag(words[i + 1]))) {
            throw Error(origin + " has --" + key + " without a value. Give it one");
        }
        std::string value = equals == std::string::npos ? words[++i] : words[i].substr(equals + 1);
        if (key != "receiver") {
            options.push_back({key, value, station, receiver});
        } else if (i + 1 == words.size()) {
            throw Error(origin + " ends with --receiver. Put it before the flags that are meant for that receiver");
        } else {
            receiver = numberOf(value, origin, stations);
        }
    }
    return options;
}

}  // namespace fadewire
