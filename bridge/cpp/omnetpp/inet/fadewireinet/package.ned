package fadewireinet;

@namespace(fadewire);
