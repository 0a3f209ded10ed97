# Run by the script "build" beside it. The libraries are named outright, since Debian's pkg-config files for ns-3 are damaged.
CXXFLAGS = -std=c++17 -O1 -Wall -Wextra -Werror -I.
LDLIBS = $(addprefix -lns3-,applications internet-apps internet fd-net-device wifi mobility network core) -pthread
MODULE = $(patsubst %.cc,%.o,$(wildcard ns3/*.cc))

MAKEFLAGS += --no-builtin-rules
.SECONDARY:

%.o: %.cc $(wildcard ns3/*.h)
	$(CXX) $(CXXFLAGS) -c $< -o $@

%: %.o $(MODULE)
	$(CXX) $^ $(LDLIBS) -o $@
