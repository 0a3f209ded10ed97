# Run by the script "build" beside it. Debian's pkg-config files for ns-3 are damaged, so the libraries are found by their
# names, and the linker keeps those that a program uses. Warnings are errors only under FADEWIRE_STRICT.
FLAGS = -std=c++17 -O1 -Wall -Wextra $(if $(FADEWIRE_STRICT),-Werror) -I. -MMD -MP $(CXXFLAGS)
NS3 = $(wildcard $(dir $(shell $(CXX) -print-file-name=libns3-core.so))libns3-*.so)

MAKEFLAGS += --no-builtin-rules
.SECONDEXPANSION:

all: $(PROGRAMS)

$(PROGRAMS): %: %.o fadewire-module.o
	$(CXX) $^ -Wl,--as-needed $(NS3) -pthread $(LDLIBS) -o $@

$(PROGRAMS:=.o): %.o: $$*.folder/$$*.cc
	$(CXX) $(FLAGS) -c $< -o $@

# As one unit, since most of the time goes into ns-3's headers.
fadewire-module.o: $(wildcard ns3/*.cc)
	printf '#include "%s"\n' $(wildcard ns3/*.cc) >fadewire-module.cc
	$(CXX) $(FLAGS) -c fadewire-module.cc -o $@

-include $(PROGRAMS:=.d) fadewire-module.d
