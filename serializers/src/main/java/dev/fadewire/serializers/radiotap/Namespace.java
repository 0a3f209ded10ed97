package dev.fadewire.serializers.radiotap;

import java.util.List;

/** One section of a radiotap header. The first is always standard. */
public sealed interface Namespace permits StandardNamespace, VendorNamespace {
    /** The namespace's presence words, without bits 29 to 31, which only announce the next word. */
    List<Integer> presence();
}
