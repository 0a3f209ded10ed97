package fadewire;

@namespace(fadewire);
