# Run by the script "build" beside it. Debian's pkg-config files for ns-3 are damaged, so the libraries are found by their
# names, and the linker keeps those that a program uses. Warnings are errors only under FADEWIRE_STRICT.
FLAGS = -std=c++17 -O1 -Wall -Wextra $(if $(FADEWIRE_STRICT),-Werror) -I. $(CXXFLAGS)
NS3 = $(wildcard $(dir $(shell $(CXX) -print-file-name=libns3-core.so))libns3-*.so)
MODULE = $(patsubst %.cc,%.o,$(wildcard ns3/*.cc))

MAKEFLAGS += --no-builtin-rules
.SECONDARY:

%.o: %.cc $(wildcard ns3/*.h)
	$(CXX) $(FLAGS) -c $< -o $@

%: %.o $(MODULE)
	$(CXX) $^ -Wl,--as-needed $(NS3) -pthread $(LDLIBS) -o $@
