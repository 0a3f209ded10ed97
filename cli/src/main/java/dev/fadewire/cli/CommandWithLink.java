package dev.fadewire.cli;

import java.util.concurrent.Callable;

/** A command that takes the link options. */
interface CommandWithLink extends Callable<Integer> {
    LinkFlags linkOptions();
}
